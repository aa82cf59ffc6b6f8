"""Plays the algorithm's seat with random marking, against the house's oblivious adversary."""

import random

from nemesis_client import Json, Match, Turn, connect

marked: set[int] = set()


def marking(match: Match, turn: Turn) -> Json:
    page, evicted = turn["request"], []
    if page not in match.cache and len(match.cache) == match.game["k"]:
        if marked >= set(match.cache):
            marked.clear()
        evicted = [random.choice([cached for cached in match.cache if cached not in marked])]
    marked.add(page)
    return {"evicted": evicted}


spec = {
    "game": {"kind": "paging", "k": 4, "pages": 5},
    "algorithm": "remote",
    "model": "oblivious",
    "steps": 400,
}
match = connect("marking").create(spec, adversary="uniform").serve(marking)
print(f"Marking paid {match.online} and the optimum {match.offline}: ratio {match.ratio:.3f}")
print(match.url)
