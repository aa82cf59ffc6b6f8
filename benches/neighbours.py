"""Light play beside other players' heavy work."""

import contextlib
import http.client
import json
import random
import statistics
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from rig import Api, Programs, Row, output, postgres, server
from sockets import Figures, in_turns, play


def heaviest_spec(api: Api) -> tuple[dict[str, Any], int]:
    """The weighted k-server spec with the largest table that the server accepts, and its points."""
    accepted: tuple[dict[str, Any], int] = ({}, 0)
    for points in range(10, 200):
        metric = {"kind": "circle", "points": points}
        game = {
            "kind": "weighted_k_server",
            "metric": metric,
            "servers": [0, 1, 2, 3],
            "weights": [1, 2, 3, 4],
        }
        spec = {"game": game, "algorithm": "work_function", "steps": 2000}
        status, match = api.attempt("/v1/matches", {"spec": spec})
        if status != 201:
            break
        api.call(f"/v1/matches/{match['id']}/finish", {})
        accepted = spec, points
    return accepted


def play_heavily(api: Api, spec: dict[str, Any], points: int, stop: threading.Event) -> int:
    """Plays until told to stop, and returns the number of steps."""
    draw, path, steps = random.Random(1), "", 0
    while not stop.is_set():
        if steps % spec["steps"] == 0:
            path = f"/v1/matches/{api.call('/v1/matches', {'spec': spec})['id']}/requests"
        api.call(
            path, {"step": steps % spec["steps"] + 1, "requests": [draw.randrange(points) for _ in range(10)]}
        )
        steps += 10
    return steps


def isolation(programs: Programs) -> Iterator[Row]:
    with postgres() as url, server(programs.nemesis, url) as (_, address):
        api = Api(address, "bot")
        cheap, (spec, points) = api.sockets(16), heaviest_spec(api)
        others = [Api(address, f"heavy {number}") for number in range(4)]

        def beside_heavy_matches() -> Figures:
            stop = threading.Event()
            with ThreadPoolExecutor(len(others)) as pool:
                playing = [pool.submit(play_heavily, other, spec, points, stop) for other in others]
                try:
                    time.sleep(1)
                    figures = play(programs, api.token, cheap)
                finally:
                    stop.set()
            return {**figures, "heavy_steps": sum(each.result() for each in playing)}

        alone, beside = in_turns(lambda: play(programs, api.token, cheap), beside_heavy_matches)
    factor = beside["p99_us"] / alone["p99_us"]
    yield Row(
        f"p99 of 16 cheap bots while 4 others play the heaviest spec ({points}^4 entries), beside without",
        f"{factor:.1f} times ({beside['p99_us'] / 1000:.2f} ms; {alone['p99_us'] / 1000:.2f} ms), "
        f"with {beside['heavy_steps']:.0f} heavy steps played",
    )


def cruel_batch(programs: Programs, api: Api, spec: dict[str, Any]) -> dict[str, Any]:
    flags = [f"--server=http://{api.address}", f"--token={api.token}", "--adversary=cruel", "--spec=-"]
    output([programs.nemesis, "bot", *flags], json.dumps(spec))
    number = api.call("/v1/matches?limit=1")["items"][0]["id"]
    return {
        "step": 1,
        "requests": [step["request"] for step in api.call(f"/v1/matches/{number}/export")["steps"]],
    }


def send_for_ever(address: str, token: str, spec: dict[str, Any], batch: dict[str, Any]) -> None:
    """Ends when the server does. It parses no answers, which would hold the light player's thread up."""
    api, body = Api(address), json.dumps(batch).encode()
    api.token = token
    with contextlib.suppress(OSError, http.client.HTTPException):
        while True:
            path = f"/v1/matches/{api.call('/v1/matches', {'spec': spec})['id']}/requests"
            if api.send(path, body)[0] != 200:
                raise RuntimeError("a heavy batch was refused")


def light_match_seconds(api: Api) -> float:
    started = time.perf_counter()
    spec = {"game": {"kind": "paging", "k": 4}, "algorithm": "lru", "steps": 400}
    path = f"/v1/matches/{api.call('/v1/matches', {'spec': spec})['id']}/requests"
    for step in range(1, 401):
        api.call(path, {"step": step, "requests": [step % 5]})
    return time.perf_counter() - started


def fairness(programs: Programs) -> Iterator[Row]:
    game = {"kind": "k_server", "metric": {"kind": "circle", "points": 25}, "servers": list(range(20))}
    spec = {"game": game, "algorithm": "work_function", "steps": 10_000}
    with ThreadPoolExecutor(8) as pool, postgres() as url, server(programs.nemesis, url) as (_, address):
        api = Api(address, "light")
        batch = cruel_batch(programs, api, spec)
        alone = [light_match_seconds(api) for _ in range(9)]
        tokens = [Api(address, f"heavy {number}").token for number in range(4)]
        sending = [pool.submit(send_for_ever, address, token, spec, batch) for token in 2 * tokens]
        time.sleep(1)
        beside = [light_match_seconds(api) for _ in range(9)]
        if any(each.done() for each in sending):
            raise RuntimeError("a heavy player stopped early")
    yield Row(
        "creating and playing 400 steps by REST beside eight cruel batches of `work_function`, and alone",
        f"{statistics.median(beside):.2f} s, at worst {max(beside):.2f} s; {statistics.median(alone):.2f} s",
    )
