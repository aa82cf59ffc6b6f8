-- The Postgres migration of the same name explains the columns.

ALTER TABLE players ADD COLUMN enrolled_by BIGINT REFERENCES players;

CREATE TABLE site (
    id BIGINT PRIMARY KEY,
    registration_open BOOLEAN NOT NULL
);
INSERT INTO site VALUES (1, TRUE);

CREATE TABLE challenges (
    id INTEGER PRIMARY KEY,
    slug TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    description TEXT NOT NULL,
    spec TEXT NOT NULL,
    min_offline BIGINT NOT NULL,
    chance BOOLEAN NOT NULL,
    bound DOUBLE PRECISION,
    best_score DOUBLE PRECISION,
    solve_at BIGINT,
    created_by BIGINT REFERENCES players,
    created_at BIGINT NOT NULL
);

CREATE TABLE tournaments (
    id INTEGER PRIMARY KEY,
    slug TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    description TEXT NOT NULL,
    format TEXT NOT NULL,
    invitation_only BOOLEAN NOT NULL,
    attempts BIGINT NOT NULL,
    initial_ms BIGINT NOT NULL,
    increment_ms BIGINT NOT NULL,
    starts_at BIGINT NOT NULL,
    ends_at BIGINT NOT NULL,
    freeze_at BIGINT,
    cancelled BOOLEAN NOT NULL,
    closed_at BIGINT,
    secret TEXT NOT NULL,
    revision BIGINT NOT NULL,
    created_by BIGINT NOT NULL REFERENCES players,
    created_at BIGINT NOT NULL
);
CREATE INDEX unclosed_tournaments ON tournaments (ends_at) WHERE closed_at IS NULL;

CREATE TABLE tournament_challenges (
    tournament_id BIGINT NOT NULL REFERENCES tournaments,
    challenge_id BIGINT NOT NULL REFERENCES challenges,
    place BIGINT NOT NULL,
    PRIMARY KEY (tournament_id, challenge_id)
);

CREATE TABLE entrants (
    tournament_id BIGINT NOT NULL REFERENCES tournaments,
    player_id BIGINT NOT NULL REFERENCES players,
    seat TEXT NOT NULL,
    disqualified BOOLEAN NOT NULL,
    ready_until BIGINT NOT NULL,
    joined_at BIGINT NOT NULL,
    PRIMARY KEY (tournament_id, player_id)
);
CREATE INDEX entrants_by_player ON entrants (player_id);

ALTER TABLE matches ADD COLUMN challenge_id BIGINT REFERENCES challenges;
ALTER TABLE matches ADD COLUMN tournament_id BIGINT REFERENCES tournaments;
ALTER TABLE matches ADD COLUMN version TEXT;
ALTER TABLE matches ADD COLUMN attempt BIGINT;
ALTER TABLE matches ADD COLUMN closes_at BIGINT;
ALTER TABLE matches ADD COLUMN voided BOOLEAN NOT NULL DEFAULT FALSE;
CREATE INDEX matches_by_challenge ON matches (challenge_id, id) WHERE challenge_id IS NOT NULL;
CREATE INDEX matches_by_entry ON matches (challenge_id, player_id, id) WHERE challenge_id IS NOT NULL;
CREATE INDEX matches_by_tournament ON matches (tournament_id, id) WHERE tournament_id IS NOT NULL;
CREATE INDEX matches_by_pairing ON matches (tournament_id, player_id, challenge_id, algorithm_player_id)
    WHERE tournament_id IS NOT NULL;
CREATE INDEX open_matches_by_tournament ON matches (tournament_id, finished_at)
    WHERE tournament_id IS NOT NULL AND finished_at IS NULL;
CREATE INDEX closing_matches ON matches (closes_at) WHERE closes_at IS NOT NULL AND finished_at IS NULL;

CREATE TABLE entries (
    challenge_id BIGINT NOT NULL REFERENCES challenges,
    player_id BIGINT NOT NULL REFERENCES players,
    version TEXT NOT NULL,
    ordinal BIGINT NOT NULL,
    created_at BIGINT NOT NULL,
    matches BIGINT NOT NULL,
    unfinished BIGINT NOT NULL,
    sum_x DOUBLE PRECISION NOT NULL,
    sum_d DOUBLE PRECISION NOT NULL,
    sum_xx DOUBLE PRECISION NOT NULL,
    sum_xd DOUBLE PRECISION NOT NULL,
    sum_dd DOUBLE PRECISION NOT NULL,
    max_d DOUBLE PRECISION NOT NULL,
    provisional BOOLEAN NOT NULL,
    score DOUBLE PRECISION NOT NULL,
    match_id BIGINT NOT NULL,
    reached_at BIGINT NOT NULL,
    PRIMARY KEY (challenge_id, player_id, version)
);
CREATE INDEX leaderboards ON entries (challenge_id, provisional, score DESC, reached_at, match_id) WHERE matches > 0;

CREATE TABLE audit (
    id INTEGER PRIMARY KEY,
    actor_id BIGINT REFERENCES players,
    tournament_id BIGINT REFERENCES tournaments,
    action TEXT NOT NULL,
    detail TEXT NOT NULL,
    created_at BIGINT NOT NULL
);
CREATE INDEX audit_by_tournament ON audit (tournament_id, id);
