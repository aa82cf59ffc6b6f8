-- The Postgres migration of the same name explains the columns.

CREATE TABLE players (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    name_key TEXT NOT NULL UNIQUE,
    role TEXT NOT NULL,
    created_at BIGINT NOT NULL
);

CREATE TABLE tokens (
    hash TEXT PRIMARY KEY,
    player_id BIGINT NOT NULL REFERENCES players,
    created_at BIGINT NOT NULL
);
CREATE INDEX tokens_by_player ON tokens (player_id);

CREATE TABLE matches (
    id INTEGER PRIMARY KEY,
    status TEXT NOT NULL,
    ending TEXT,
    forfeited_by TEXT,
    created_by BIGINT REFERENCES players,
    player_id BIGINT REFERENCES players,
    algorithm_player_id BIGINT REFERENCES players,
    invited_id BIGINT REFERENCES players,
    game TEXT NOT NULL,
    algorithm TEXT NOT NULL,
    model TEXT NOT NULL,
    seed TEXT NOT NULL,
    withheld BOOLEAN NOT NULL,
    bound DOUBLE PRECISION,
    increment_ms BIGINT,
    created_at BIGINT NOT NULL,
    finished_at BIGINT,
    house TEXT,
    spec TEXT NOT NULL,
    state TEXT,
    adversary_state TEXT
);
CREATE INDEX matches_by_player ON matches (player_id, id);
CREATE INDEX matches_by_algorithm_player ON matches (algorithm_player_id, id) WHERE algorithm_player_id IS NOT NULL;
CREATE INDEX matches_by_status ON matches (status, id);
CREATE INDEX matches_by_game ON matches (game, id);
CREATE INDEX matches_by_algorithm ON matches (algorithm, id);
CREATE INDEX open_matches_by_creator ON matches (created_by) WHERE finished_at IS NULL;

CREATE TABLE progress (
    match_id INTEGER PRIMARY KEY REFERENCES matches,
    revision BIGINT NOT NULL,
    step BIGINT NOT NULL,
    served BIGINT NOT NULL,
    online BIGINT NOT NULL,
    offline BIGINT NOT NULL,
    adversary BIGINT,
    work_us BIGINT NOT NULL,
    bytes BIGINT NOT NULL,
    touched BIGINT NOT NULL,
    deadline BIGINT,
    adversary_ms BIGINT,
    algorithm_ms BIGINT,
    closed BOOLEAN NOT NULL,
    algorithm_to_move BOOLEAN NOT NULL
);
CREATE INDEX running_clocks ON progress (deadline) WHERE deadline IS NOT NULL;

CREATE TABLE steps (
    match_id BIGINT NOT NULL,
    step BIGINT NOT NULL,
    served BIGINT NOT NULL,
    cost BIGINT,
    online BIGINT,
    offline BIGINT,
    adversary BIGINT,
    input TEXT NOT NULL,
    reply TEXT,
    request TEXT,
    action TEXT,
    note TEXT,
    PRIMARY KEY (match_id, step)
) WITHOUT ROWID;

CREATE TABLE uptime (
    id BIGINT PRIMARY KEY,
    total_ms BIGINT NOT NULL,
    beat_at BIGINT NOT NULL
);
INSERT INTO uptime VALUES (1, 0, 0);
