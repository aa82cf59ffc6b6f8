-- Tracks, series, the house's workloads, drawn instances, practice and the history of records.

ALTER TABLE challenges ADD COLUMN track TEXT NOT NULL DEFAULT 'learn';
ALTER TABLE challenges ADD COLUMN scoring TEXT NOT NULL DEFAULT 'best';
-- The matches in a series; null unless `scoring` is 'series'.
ALTER TABLE challenges ADD COLUMN series BIGINT;
-- These three are JSON: the house's adversary, what is drawn for each match, and the entrant's clock.
ALTER TABLE challenges ADD COLUMN house TEXT;
ALTER TABLE challenges ADD COLUMN draw TEXT NOT NULL DEFAULT '[]';
ALTER TABLE challenges ADD COLUMN clock TEXT;
-- What the built-in players score, as JSON; null until a node has measured it.
ALTER TABLE challenges ADD COLUMN baselines TEXT;
ALTER TABLE challenges ADD COLUMN archived BOOLEAN NOT NULL DEFAULT FALSE;
-- Whether a node has yet to settle its `scoring` and make its leaderboard anew.
ALTER TABLE challenges ADD COLUMN outdated BOOLEAN NOT NULL DEFAULT FALSE;
UPDATE challenges SET outdated = TRUE;
UPDATE challenges SET scoring = 'series', series = 10 WHERE chance;
UPDATE challenges SET archived = TRUE WHERE slug = 'markov-chain' AND created_by IS NULL;
UPDATE challenges SET description = REPLACE(description, 'Matches are pooled, so play at least ten.',
    'Your sequence scores its expected cost, so one match is enough.') WHERE created_by IS NULL;
UPDATE challenges SET description = REPLACE(description, 'is no help: the ratio can approach 4',
    'is worse than no help: the ratio can pass 4') WHERE created_by IS NULL;

-- A practice match has a challenge, and is on no leaderboard.
ALTER TABLE matches ADD COLUMN practice BOOLEAN NOT NULL DEFAULT FALSE;
-- The algorithm's expected cost on the match's sequence, where that is what scores.
ALTER TABLE matches ADD COLUMN expected BIGINT;
-- The longest that one move may take.
ALTER TABLE matches ADD COLUMN move_ms BIGINT;
-- An entrant may be in either seat now, but is always the match's creator.
DROP INDEX matches_by_entry;
CREATE INDEX matches_by_entry ON matches (challenge_id, created_by, id) WHERE challenge_id IS NOT NULL;
CREATE INDEX matches_by_entrant ON matches (tournament_id, created_by, challenge_id) WHERE tournament_id IS NOT NULL;

ALTER TABLE tournaments ADD COLUMN move_ms BIGINT;
-- A tournament that had ended keeps the scoring that it was played under.
ALTER TABLE tournaments ADD COLUMN old_scoring BOOLEAN NOT NULL DEFAULT FALSE;
UPDATE tournaments SET old_scoring = TRUE WHERE closed_at IS NOT NULL OR ends_at <= 1000 * EXTRACT(EPOCH FROM now());

-- The standings at `freeze_at`, as JSON, kept before the first ruling that could move them.
CREATE TABLE frozen_standings (
    tournament_id BIGINT NOT NULL REFERENCES tournaments,
    freeze_at BIGINT NOT NULL,
    -- Empty for the standings of both seats together.
    seat TEXT NOT NULL,
    standings TEXT NOT NULL,
    PRIMARY KEY (tournament_id, freeze_at, seat)
);

-- From here on `matches` counts only those that have a score, and an algorithm's `score` is negated,
-- so that the highest is always the best.
ALTER TABLE entries DROP COLUMN ordinal;
ALTER TABLE entries DROP COLUMN sum_xx;
ALTER TABLE entries DROP COLUMN sum_xd;
ALTER TABLE entries DROP COLUMN sum_dd;
-- The matches that an algorithm did not play to their end.
ALTER TABLE entries ADD COLUMN failed BIGINT NOT NULL DEFAULT 0;

-- Each time that an entry improved, or completed a series. The records are those that beat all before.
CREATE TABLE milestones (
    challenge_id BIGINT NOT NULL REFERENCES challenges,
    player_id BIGINT NOT NULL REFERENCES players,
    match_id BIGINT NOT NULL,
    -- As in `entries`.
    score DOUBLE PRECISION NOT NULL,
    reached_at BIGINT NOT NULL,
    PRIMARY KEY (challenge_id, player_id, match_id)
);
