"""The challenges and tournaments that the bots play."""

from nemesis_client import Client, Json

from .cluster import Cluster
from .node import ADMIN_TOKEN, Node

PAGING: Json = {"kind": "paging", "k": 3, "pages": 5}
SERVERS: Json = {"kind": "k_server", "metric": {"kind": "circle", "points": 7}, "servers": [0, 3]}
CHALLENGES: dict[str, Json] = {
    "chaos-short": {"game": PAGING, "algorithm": "lru", "steps": 10},
    "chaos-servers": {"game": SERVERS, "algorithm": "work_function", "steps": 40},
    "chaos-coins": {"game": PAGING, "algorithm": "marking", "steps": 40},
}
GAUNTLET = "chaos-gauntlet"


class Contests:
    def __init__(self, cluster: Cluster, clock: Json) -> None:
        self._cluster, self.clock = cluster, clock
        self.round_robins: list[str] = []

    def open(self, gauntlet_players: list[str]) -> None:
        for slug, spec in CHALLENGES.items():
            challenge = {"slug": slug, "name": slug, "spec": spec, "min_offline": 2}
            self._cluster.administer("POST", "/v1/challenges", challenge)
        rules = {"format": "gauntlet", "challenges": list(CHALLENGES), "attempts": 1000}
        self._host(GAUNTLET, rules, gauntlet_players)

    def add_round_robin(self, players: list[str]) -> None:
        slug = f"chaos-round-robin-{len(self.round_robins)}"
        self._host(
            slug, {"format": "round_robin", "challenges": ["chaos-short"], "clock": self.clock}, players
        )
        self.round_robins.append(slug)

    def close(self) -> None:
        for slug in (GAUNTLET, *self.round_robins):
            self._cluster.administer("PATCH", f"/v1/tournaments/{slug}", {"ends_at": "2020-01-02T00:00:00Z"})

    def _host(self, slug: str, rules: Json, players: list[str]) -> None:
        times = {"starts_at": "2020-01-01T00:00:00Z", "ends_at": "2100-01-01T00:00:00Z"}
        tournament = {"slug": slug, "name": slug, "invitation_only": True, **times, **rules}
        self._cluster.administer("POST", "/v1/tournaments", tournament)
        for player in players:
            self._cluster.administer("POST", f"/v1/tournaments/{slug}/entries", {"player": player})


def lock_gauntlet(node: Node) -> None:
    """Enters the administrator, which takes the lock on the gauntlet's row and changes nothing else."""
    Client(node.url, ADMIN_TOKEN, timeout=5, patience=0).tournament(GAUNTLET).enter()
