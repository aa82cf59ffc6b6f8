-- The Postgres migration of the same name explains the columns. One file has one server, so there
-- is no table of nodes.

ALTER TABLE matches ADD COLUMN idempotency_key TEXT;
ALTER TABLE matches ADD COLUMN request_hash TEXT;
CREATE UNIQUE INDEX matches_by_idempotency_key ON matches (created_by, idempotency_key)
    WHERE idempotency_key IS NOT NULL;
