-- Private tournaments, drafts, archiving, targets, extensions, and erased players.

ALTER TABLE tournaments ADD COLUMN private BOOLEAN NOT NULL DEFAULT FALSE;
ALTER TABLE tournaments ADD COLUMN draft BOOLEAN NOT NULL DEFAULT FALSE;
ALTER TABLE tournaments ADD COLUMN archived BOOLEAN NOT NULL DEFAULT FALSE;
-- A JSON object: the score that earns full points, by the challenge's slug.
ALTER TABLE tournaments ADD COLUMN targets TEXT NOT NULL DEFAULT '{}';
-- The latest of its entrants' extensions, or 0.
ALTER TABLE tournaments ADD COLUMN extended_to BIGINT NOT NULL DEFAULT 0;
-- An extension. It counts only where it is later than the tournament's end.
ALTER TABLE entrants ADD COLUMN ends_at BIGINT;

ALTER TABLE challenges ADD COLUMN draft BOOLEAN NOT NULL DEFAULT FALSE;

-- The row of an erased player stays, without anything of theirs, so that others' results stay whole.
ALTER TABLE players ADD COLUMN erased BOOLEAN NOT NULL DEFAULT FALSE;

-- The highest number of a deleted match, which SQLite would otherwise give out again.
ALTER TABLE site ADD COLUMN deleted_match_id BIGINT NOT NULL DEFAULT 0;
