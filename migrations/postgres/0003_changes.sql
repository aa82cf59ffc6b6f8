-- A match's history. Rows are only ever appended: one for a commit, or several for a large batch.
--
-- The first three columns follow from the match as the writer found it, so of two writers that
-- start from the same place, one breaks the key. `served` is in the key so that it also finds a step.
CREATE TABLE changes (
    match_id BIGINT NOT NULL,
    -- Steps served before this row.
    served BIGINT NOT NULL,
    -- Counts the match's rows.
    revision BIGINT NOT NULL,
    -- Requests taken before this row.
    step BIGINT NOT NULL,
    -- A random number for the commit. After a failover, it tells two rows of one revision apart.
    stamp BIGINT NOT NULL,
    -- The match's progress afterwards, in the last row of a commit. src/store/changes has the encodings.
    progress BYTEA NOT NULL,
    entries BYTEA NOT NULL,
    PRIMARY KEY (match_id, served, revision)
);
-- Long entries are compressed already.
ALTER TABLE changes ALTER COLUMN entries SET STORAGE EXTERNAL;

-- From here on the table `progress` is written whole only when a match starts or ends. In between,
-- only its `deadline` is kept up, and the newest row of `changes` has the rest.

-- Before it serves, the server moves these rows into `changes` and drops the table. The new name
-- also stops any node of an older release from writing to it.
ALTER TABLE steps RENAME TO old_steps;
