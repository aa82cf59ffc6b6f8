-- The Postgres migration of the same name explains the columns.

CREATE TABLE changes (
    match_id BIGINT NOT NULL,
    served BIGINT NOT NULL,
    revision BIGINT NOT NULL,
    step BIGINT NOT NULL,
    stamp BIGINT NOT NULL,
    progress BLOB NOT NULL,
    entries BLOB NOT NULL,
    PRIMARY KEY (match_id, served, revision)
) WITHOUT ROWID;

ALTER TABLE steps RENAME TO old_steps;
