"""Plays a series on a challenge with a fresh bot for each match, and prints how it compares."""

import argparse
from collections.abc import Callable, Mapping
from typing import Any

from nemesis_client import Match, connect


def main(bots: Mapping[str, Callable[[Match], Callable[..., Any]]]) -> None:
    """`bots` has, for each challenge's slug, what makes the bot of one match."""
    parser = argparse.ArgumentParser()
    parser.add_argument("challenge", choices=bots)
    parser.add_argument("--matches", type=int, help="a whole series if left out")
    parser.add_argument("--version", help="a label under which the series starts afresh")
    options = parser.parse_args()

    client = connect()
    challenge = client.challenge(options.challenge)
    online = below = 0.0
    for _ in range(options.matches or challenge["series"] or 1):
        match = client.attempt(options.challenge, version=options.version)
        bot = bots[options.challenge](match)
        over = match.serve(bot) if match.seat == "algorithm" else match.play(bot)
        online += over.online
        below += max(over.offline, challenge["min_offline"])
    print(f"{'this bot':16}{online / below:.3f}")
    for baseline in (client.challenge(options.challenge)["baselines"] or [])[:1]:
        print(f"{baseline['name']:16}{baseline['score']:.3f}")
