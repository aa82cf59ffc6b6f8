"""Drives LRU to its competitive ratio, k, by always asking for the page that it lacks."""

from nemesis_client import Match, connect


def cruel(match: Match) -> int:
    return min(set(range(match.game["k"] + 1)) - set(match.cache))


spec = {"game": {"kind": "paging", "k": 4}, "algorithm": "lru", "steps": 1000}
match = connect("cruel").create(spec).play(cruel)
print(f"LRU paid {match.online} and the optimum {match.offline}: ratio {match.ratio:.3f}")
print(match.url)
