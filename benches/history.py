"""Leaderboards and histories as the database grows tenfold, in matches and in players."""

import statistics
import time
from collections.abc import Iterator

from rig import Api, Programs, Row, postgres, psql, server

MATCHES_EACH = 100
PAGES = {
    "a leaderboard": "/v1/challenges/benchmark/leaderboard",
    "the leaderboard around one player": "/v1/challenges/benchmark/leaderboard?around=player-500",
    "a page of a player's history": "/v1/matches?player=player-500",
}


def fill(api: Api, url: str, players: int) -> None:
    """Plays one ranked match, copies it with other costs for each player, and has the server rank them."""
    spec = {"game": {"kind": "paging", "k": 4}, "algorithm": "lru", "steps": 1000}
    api.call("/v1/challenges", {"slug": "benchmark", "name": "Benchmark", "spec": spec, "min_offline": 1})
    played = api.call("/v1/matches", {"challenge": "benchmark"})["id"]
    api.call(f"/v1/matches/{played}/requests", {"step": 1, "requests": [n % 5 for n in range(1000)]})
    copied = "status, ending, game, algorithm, model, seed, withheld, spec, state, challenge_id, version"
    psql(
        url,
        f"""
        SELECT setseed(0);
        INSERT INTO players (id, name, name_key, role, created_at)
            SELECT 100 + n, 'player-' || n, 'player-' || n, 'player', 0
            FROM generate_series(0, {players - 1}) n;
        INSERT INTO matches (player_id, created_by, created_at, finished_at, {copied})
            SELECT 100 + n % {players}, 100 + n % {players}, created_at + n, finished_at + n, {copied}
            FROM matches, generate_series(1, {players * MATCHES_EACH}) n WHERE id = {played};
        INSERT INTO progress (match_id, revision, step, served, online, offline, work_us, bytes, touched,
                              closed, algorithm_to_move)
            SELECT id, 2, 1000, 1000, 1e9, (253 + floor(random() * 700)) * 1e6, 0, 0, 0, TRUE, FALSE
            FROM matches WHERE id <> {played};
        VACUUM ANALYZE;
        """,
    )
    # The server may have closed the connection, which was idle meanwhile.
    api.connection.close()
    api.call("/v1/challenges/benchmark/recompute", {})
    psql(url, "VACUUM ANALYZE; CHECKPOINT")


def seconds_for(api: Api, path: str) -> float:
    started = time.perf_counter()
    if len(api.call(path)["items"]) < 50:
        raise RuntimeError(f"{path} is not a full page")
    return time.perf_counter() - started


def growth(programs: Programs) -> Iterator[Row]:
    with (
        postgres() as first,
        postgres() as second,
        server(programs.nemesis, first) as (_, small),
        server(programs.nemesis, second) as (_, large),
    ):
        fill(Api(small), first, 1000)
        fill(Api(large), second, 10_000)
        both = Api(small), Api(large)
        for name, path in PAGES.items():
            times = [[seconds_for(api, path) for api in both] for _ in range(300)]
            few, many = (statistics.median(column) * 1000 for column in zip(*times, strict=True))
            figure = f"{many / few:.2f} times ({many:.2f} ms; {few:.2f} ms)"
            yield Row(f"{name} with 1M matches, beside 100,000", figure)
