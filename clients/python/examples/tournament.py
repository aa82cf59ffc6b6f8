"""Plays a whole tournament of paging challenges, in either format: python tournament.py SLUG"""

import sys

from nemesis_client import Json, Match, Turn, connect


def cruel(match: Match) -> int:
    return min(set(range(match.game["k"] + 1)) - set(match.cache))


def evict_highest(match: Match, turn: Turn) -> Json:
    needs_room = turn["request"] not in match.cache and len(match.cache) == match.game["k"]
    return {"evicted": [max(match.cache)] if needs_room else []}


if len(sys.argv) != 2:
    sys.exit(__doc__)
tournament = connect("entrant").tournament(sys.argv[1])
played = tournament.play(adversary=cruel, algorithm=evict_highest)
print(f"played {len(played)} matches")
for standing in tournament.standings():
    print(standing["rank"], standing["player"], standing["points"])
