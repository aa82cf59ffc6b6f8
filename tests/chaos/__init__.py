"""A seeded run of faults against two nodes and a replicated Postgres. `scripts/chaos` starts it."""
