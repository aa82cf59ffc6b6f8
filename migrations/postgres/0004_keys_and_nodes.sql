-- The Idempotency-Key with which a match was created, and the SHA-256 of that request's body.
ALTER TABLE matches ADD COLUMN idempotency_key TEXT;
ALTER TABLE matches ADD COLUMN request_hash TEXT;
CREATE UNIQUE INDEX matches_by_idempotency_key ON matches (created_by, idempotency_key)
    WHERE idempotency_key IS NOT NULL;

-- Each node's last heartbeat. Clocks pause while one is late, since its players cannot move.
CREATE TABLE nodes (
    id BIGINT PRIMARY KEY,
    beat_at BIGINT NOT NULL
);
