"""A long match in batches: playing it, its size, rebuilding it and paging through it."""

import json
import random
import sqlite3
import statistics
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from rig import RELEASE, Api, Programs, Row, postgres, psql, server

STEPS = 1_000_000
BATCH = 10_000
SPEC = {"game": {"kind": "paging", "k": 100}, "algorithm": "lru"}


def batches() -> list[bytes]:
    """One request short of the end, so that the match stays live and has to be rebuilt."""
    pages = random.Random(1).choices(range(1000), k=STEPS - 1)
    bodies = ({"step": at + 1, "requests": pages[at : at + BATCH]} for at in range(0, STEPS, BATCH))
    return [json.dumps(body).encode() for body in bodies]


def stored_bytes(url: str) -> int:
    if url.startswith("postgres"):
        return int(psql(url, "SELECT pg_database_size(current_database())"))
    with closing(sqlite3.connect(url.removeprefix("sqlite://"))) as database:
        size: int = database.execute(
            "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
        ).fetchone()[0]
        return size


def seconds_for(api: Api, path: str, body: bytes | None = None) -> float:
    started = time.perf_counter()
    status, answer = api.send(path, body)
    if status != 200:
        raise RuntimeError(f"{path}: {answer!r}")
    return time.perf_counter() - started


def long_match(program: str, url: str, bodies: list[bytes]) -> dict[str, float]:
    with server(program, url) as (_, address):
        api = Api(address, "bot")
        path = f"/v1/matches/{api.call('/v1/matches', {'spec': SPEC})['id']}"
        empty = stored_bytes(url)
        figures = {"play": sum(seconds_for(api, f"{path}/requests", body) for body in bodies)}
        figures["bytes"] = (stored_bytes(url) - empty) / STEPS
    with server(program, url) as (_, address):
        api = Api(address)
        figures["rebuild"] = seconds_for(api, path)
        places = {"start": 0, "middle": STEPS // 2, "end": STEPS - 20_000}
        # Pages start at many offsets, since a row holds many steps.
        times = [
            [seconds_for(api, f"{path}/steps?cursor={after + offset}") for after in places.values()]
            for offset in range(0, 15_000, 151)
        ]
    return figures | dict(zip(places, map(statistics.median, zip(*times, strict=True)), strict=True))


def compare(name: str, now: dict[str, float], then: dict[str, float]) -> Iterator[Row]:
    for work, key in (("played in batches", "play"), ("rebuilt", "rebuild")):
        yield Row(
            f"a million paging steps {work} on {name}, beside {RELEASE}",
            f"{then[key] / now[key]:.1f} times as fast ({now[key]:.2f} s; {then[key]:.2f} s)",
        )
    yield Row(
        f"their size on {name}, beside {RELEASE}", f"{now['bytes']:.1f} bytes a step; {then['bytes']:.0f}"
    )
    yield Row(
        f"a page of 1,000 of them on {name}: at the start, the middle and the end",
        ", ".join(f"{now[place] * 1000:.2f} ms" for place in ("start", "middle", "end")),
    )


def storage(programs: Programs) -> Iterator[Row]:
    bodies, both = batches(), (programs.nemesis, programs.release())
    files = (f"sqlite://{Path(programs.folder, name)}" for name in ("long-now.db", "long-then.db"))
    yield from compare(
        "SQLite", *(long_match(each, url, bodies) for each, url in zip(both, files, strict=True))
    )
    figures = []
    for program in both:
        with postgres() as url:
            figures.append(long_match(program, url, bodies))
    yield from compare("Postgres", *figures)
