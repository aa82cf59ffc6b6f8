-- The Postgres migration explains the columns.

ALTER TABLE challenges ADD COLUMN track TEXT NOT NULL DEFAULT 'learn';
ALTER TABLE challenges ADD COLUMN scoring TEXT NOT NULL DEFAULT 'best';
ALTER TABLE challenges ADD COLUMN series BIGINT;
ALTER TABLE challenges ADD COLUMN house TEXT;
ALTER TABLE challenges ADD COLUMN draw TEXT NOT NULL DEFAULT '[]';
ALTER TABLE challenges ADD COLUMN clock TEXT;
ALTER TABLE challenges ADD COLUMN baselines TEXT;
ALTER TABLE challenges ADD COLUMN archived BOOLEAN NOT NULL DEFAULT FALSE;
ALTER TABLE challenges ADD COLUMN outdated BOOLEAN NOT NULL DEFAULT FALSE;
UPDATE challenges SET outdated = TRUE;
UPDATE challenges SET scoring = 'series', series = 10 WHERE chance;
UPDATE challenges SET archived = TRUE WHERE slug = 'markov-chain' AND created_by IS NULL;
UPDATE challenges SET description = REPLACE(description, 'Matches are pooled, so play at least ten.',
    'Your sequence scores its expected cost, so one match is enough.') WHERE created_by IS NULL;
UPDATE challenges SET description = REPLACE(description, 'is no help: the ratio can approach 4',
    'is worse than no help: the ratio can pass 4') WHERE created_by IS NULL;

ALTER TABLE matches ADD COLUMN practice BOOLEAN NOT NULL DEFAULT FALSE;
ALTER TABLE matches ADD COLUMN expected BIGINT;
ALTER TABLE matches ADD COLUMN move_ms BIGINT;
DROP INDEX matches_by_entry;
CREATE INDEX matches_by_entry ON matches (challenge_id, created_by, id) WHERE challenge_id IS NOT NULL;
CREATE INDEX matches_by_entrant ON matches (tournament_id, created_by, challenge_id) WHERE tournament_id IS NOT NULL;

ALTER TABLE tournaments ADD COLUMN move_ms BIGINT;
ALTER TABLE tournaments ADD COLUMN old_scoring BOOLEAN NOT NULL DEFAULT FALSE;
UPDATE tournaments SET old_scoring = TRUE WHERE closed_at IS NOT NULL OR ends_at <= 1000 * unixepoch();

CREATE TABLE frozen_standings (
    tournament_id BIGINT NOT NULL REFERENCES tournaments,
    freeze_at BIGINT NOT NULL,
    seat TEXT NOT NULL,
    standings TEXT NOT NULL,
    PRIMARY KEY (tournament_id, freeze_at, seat)
);

ALTER TABLE entries DROP COLUMN ordinal;
ALTER TABLE entries DROP COLUMN sum_xx;
ALTER TABLE entries DROP COLUMN sum_xd;
ALTER TABLE entries DROP COLUMN sum_dd;
ALTER TABLE entries ADD COLUMN failed BIGINT NOT NULL DEFAULT 0;

CREATE TABLE milestones (
    challenge_id BIGINT NOT NULL REFERENCES challenges,
    player_id BIGINT NOT NULL REFERENCES players,
    match_id BIGINT NOT NULL,
    score DOUBLE PRECISION NOT NULL,
    reached_at BIGINT NOT NULL,
    PRIMARY KEY (challenge_id, player_id, match_id)
);
