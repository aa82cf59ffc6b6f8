"""Servers that weigh the cost of a move against how well they would then cover the recent requests.

python examples/contests/servers.py moving-clusters
"""

from collections import deque
from math import dist
from typing import Any

from series import main

from nemesis_client import Match

MEMORY = 30
"""How many requests it remembers."""
FADE = 0.92
"""What a request's weight is multiplied by at each step."""
FORESIGHT = 0.5
"""How much the recent requests count beside the move itself."""


class Coverage:
    def __init__(self, _: Match) -> None:
        self.recent: deque[list[float]] = deque(maxlen=MEMORY)

    def __call__(self, match: Match, turn: dict[str, Any]) -> dict[str, Any]:
        request, servers = turn["request"], match.servers
        self.recent.appendleft(request)

        def regret(moved: int) -> float:
            after = [request, *servers[:moved], *servers[moved + 1 :]]
            gaps = (min(dist(point, server) for server in after) for point in self.recent)
            uncovered = sum(gap * FADE**age for age, gap in enumerate(gaps))
            return dist(servers[moved], request) + FORESIGHT * uncovered

        return {"moves": [{"server": min(range(len(servers)), key=regret), "to": request}]}


if __name__ == "__main__":
    main({"moving-clusters": Coverage})
