"""A bot that plays any challenge legally, and few well: python starter.py [--practice] [CHALLENGE...]

Without a name it plays them all. Copy it, and improve `adversary` or `algorithm` for the game you choose.
"""

import math
import sys
from typing import Any

from nemesis_client import DRAW, STOP, Json, Match, Turn, connect, distribution, served


def adversary(match: Match) -> Any:
    """Puts the best request in the form that the match's model takes."""
    if match.model == "markov":
        return DRAW
    if match.model == "diffuse":
        count = math.ceil(1 / match.spec["model"]["epsilon"])
        return distribution((request, 1 / count) for request in best_requests(match, count)[:count])
    if match.info.get("state", {}).get("bought"):
        return STOP
    request = best_requests(match, 1)[0]
    if match.model == "adaptive_online":
        return served(request, match.legal_actions(request, "adversary")[0])
    return request


def best_requests(match: Match, count: int) -> list[Any]:
    """At least `count` requests, starting with those that the algorithm must pay for."""
    # Some models withhold the algorithm's position.
    game, state = match.game, match.info.get("state", {})
    if game["kind"] == "task_system":
        node = state.get("node", match.step % len(match.points))
        costs = [game["max_task_cost"] / (4 + number) for number in range(count)]
        return [[cost if point == node else 0 for point in match.points] for cost in costs]
    # One more than the algorithm can cover: few requests keep the optimum low.
    count = max(count, 1 + game.get("k", len(game.get("servers", [0]))))
    try:
        requests = match.legal_requests()[:count]
    except ValueError:
        on_plane = game.get("metric", {}).get("kind") == "plane"
        requests = [[number, 0] if on_plane else number for number in range(count)]
    covered = state.get("cache") or state.get("servers") or [state.get("node")]
    first = match.step % len(requests)
    return sorted(requests[first:] + requests[:first], key=lambda request: request in covered)


def algorithm(match: Match, turn: Turn) -> Json:
    """Takes the ways to serve a request in rotation."""
    if match.game["kind"] == "traversal":
        return {"path": [point for point in match.points if point != match.node]}
    actions = match.legal_actions()
    return actions[turn["step"] % len(actions)]


if __name__ == "__main__":
    client = connect("starter")
    slugs = [word for word in sys.argv[1:] if word != "--practice"]
    for slug in slugs or [challenge["slug"] for challenge in client.challenges()]:
        match = client.practice(slug) if "--practice" in sys.argv else client.attempt(slug)
        if match.seat == "algorithm":
            match.serve(algorithm)
        else:
            match.play(adversary)
        print(f"{slug}: {match.status} with score {match.score} at {match.url}")
