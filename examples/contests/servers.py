"""Servers that follow the clusters, and weigh a move against the clusters that it would leave alone.

python examples/contests/servers.py moving-clusters
"""

from dataclasses import dataclass
from math import dist
from typing import Any

from series import main

from nemesis_client import Match

Point = list[float]

REACH = 140
"""A request this near to a cluster belongs to it."""
ENDING = 1 / 25
"""The chance that a request is its cluster's last."""
RETURN = 1.2
"""What the way back to a cluster counts for, beside the move itself."""
COMPANY = 60
"""What a second server at a cluster saves."""


@dataclass
class Cluster:
    centre: Point
    first: int
    last: int
    requests: int = 0

    def rate(self) -> float:
        return self.requests / (self.last - self.first + 5)

    def alive(self, now: int) -> float:
        """The chance that it has only been silent, by Bayes' rule."""
        silent = (1 - ENDING) * (1 - self.rate()) ** (now - self.last)
        return silent / (silent + ENDING)


class Tracker:
    def __init__(self, _: Match) -> None:
        self.now = 0
        self.clusters: list[Cluster] = []

    def follow(self, request: Point) -> Cluster:
        self.now += 1
        self.clusters = [cluster for cluster in self.clusters if cluster.alive(self.now) > 0.02]
        own = min(self.clusters, key=lambda cluster: dist(cluster.centre, request), default=None)
        if own is None or dist(own.centre, request) > REACH:
            own = Cluster(request, self.now, self.now)
            self.clusters.append(own)
        own.centre = [0.7 * old + 0.3 * new for old, new in zip(own.centre, request, strict=True)]
        own.last, own.requests = self.now, own.requests + 1
        return own

    def __call__(self, match: Match, turn: dict[str, Any]) -> dict[str, Any]:
        request, servers = turn["request"], match.servers
        own = self.follow(request)
        others = [
            (cluster.centre, cluster.alive(self.now)) for cluster in self.clusters if cluster is not own
        ]

        def regret(moved: int) -> float:
            stay = servers[:moved] + servers[moved + 1 :]
            ways_back = sum(
                alive * min(dist(centre, at) for at in [request, *stay]) for centre, alive in others
            )
            company = sum(dist(own.centre, at) < REACH for at in stay)
            return dist(servers[moved], request) + RETURN * ways_back - COMPANY * min(company, 1)

        return {"moves": [{"server": min(range(len(servers)), key=regret), "to": request}]}


if __name__ == "__main__":
    main({"moving-clusters": Tracker})
