"""Plays a whole tournament with the starter bot, in either format: python tournament.py SLUG"""

import sys

from starter import adversary, algorithm

from nemesis_client import connect

if len(sys.argv) != 2:
    sys.exit(__doc__)
tournament = connect("entrant").tournament(sys.argv[1])
played = tournament.play(adversary=adversary, algorithm=algorithm)
print(f"played {len(played)} matches")
for standing in tournament.standings():
    print(standing["rank"], standing["player"], standing["points"])
