"""Who plays what: clocked matches across nodes, ranked matches, a gauntlet and round robins."""

import threading
import time
from collections.abc import Callable
from functools import partial

from nemesis_client import Json, Match, Refused, Seat

from .bot import PACE, Bot
from .cluster import Cluster
from .contests import CHALLENGES, GAUNTLET, PAGING, SERVERS, Contests
from .ledger import RECOVERY_SECONDS, Ledger, key_of

_NAMES = ["creator", "joiner", "house", "ranked", "lookahead", "gauntlet-0", "gauntlet-1"]
_PAIRED = ["paired-0", "paired-1", "paired-2"]


class Players:
    def __init__(self, cluster: Cluster, contests: Contests, seed: int, ledger: Ledger) -> None:
        self._contests, self._ledger = contests, ledger
        self._stopping = threading.Event()
        self._threads: list[threading.Thread] = []
        self._bots = {
            name: Bot(name, cluster.entrances[number % 2], seed, ledger, self._stopping)
            for number, name in enumerate([*_NAMES, *_PAIRED])
        }
        #: How many round robins each bot has played to the end.
        self._completed = dict.fromkeys(_PAIRED, 0)

    @property
    def names(self) -> list[str]:
        return list(self._bots)

    def start(self) -> None:
        self._contests.open(["gauntlet-0", "gauntlet-1"])
        self.keep_busy()
        jobs: list[Callable[[], None]] = [self._duel, self._face_house, self._attempt, self._look_ahead]
        jobs += [partial(self._play_tournament, self._bots[f"gauntlet-{n}"], GAUNTLET) for n in range(2)]
        jobs += [partial(self._play_round_robin, name) for name in _PAIRED]
        for job in jobs:
            self._spawn(job, repeat=True)

    def keep_busy(self) -> None:
        """Hosts round robins ahead of the bots. For times without faults."""
        while len(self._contests.round_robins) < max(self._completed.values()) + 3:
            self._contests.add_round_robin(_PAIRED)

    def resume(self) -> None:
        """To be called after a failover."""

        def resume(bot: Bot) -> None:
            for match, seat in bot.live_matches():
                self._spawn(partial(bot.play, match, seat))

        for bot in self._bots.values():
            self._spawn(partial(resume, bot))

    def stuck(self, since: float) -> list[str]:
        """The bots that have had no move answered since then. One of a round robin may have to wait."""
        idle = [name for name, bot in self._bots.items() if bot.moved < since]
        unplayed = min(self._completed.values()) < len(self._contests.round_robins)
        return (
            idle if unplayed and set(_PAIRED) <= set(idle) else [name for name in idle if name not in _PAIRED]
        )

    def stop(self) -> None:
        self._stopping.set()
        self._contests.close()
        deadline = time.monotonic() + RECOVERY_SECONDS
        for thread in self._threads:
            thread.join(max(0, deadline - time.monotonic()))
        if running := [thread.name for thread in self._threads if thread.is_alive()]:
            self._ledger.fail("hang", f"{len(running)} bots did not finish their matches")

    def _spawn(self, job: Callable[[], None], *, repeat: bool = False) -> threading.Thread:
        def run() -> None:
            while True:
                with self._ledger.catching("error"):
                    job()
                if not repeat or self._stopping.wait(PACE):
                    return

        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        self._threads.append(thread)
        return thread

    def _start(self, create: Callable[[], Match]) -> Match:
        asked = time.monotonic()
        match = create()
        self._ledger.note_match(match, asked)
        return match

    def _remote_spec(self, bot: Bot) -> Json:
        return {"game": bot.random.choice([PAGING, SERVERS]), "algorithm": "remote", "steps": 15}

    def _duel(self) -> None:
        creator, joiner = self._bots["creator"], self._bots["joiner"]
        seats: list[Seat] = ["adversary", "algorithm"]
        creator.random.shuffle(seats)
        spec, clock = self._remote_spec(creator), self._contests.clock
        match = self._start(
            lambda: creator.client.create(spec, seat=seats[0], opponent=joiner.name, clock=clock)
        )
        try:
            joined = joiner.client.join(match.id)
        except Refused:
            if self._ledger.may_be_lost(self._ledger.matches[key_of(match.info)]):
                return
            raise
        other = self._spawn(partial(joiner.play, joined, seats[1]))
        creator.play(match, seats[0])
        other.join()

    def _face_house(self) -> None:
        bot = self._bots["house"]
        spec, clock = self._remote_spec(bot), self._contests.clock
        bot.play(self._start(lambda: bot.client.create(spec, adversary="uniform", clock=clock)), "algorithm")

    def _attempt(self) -> None:
        bot = self._bots["ranked"]
        bot.play(self._start(lambda: bot.client.attempt(bot.random.choice(list(CHALLENGES)))), "adversary")

    def _look_ahead(self) -> None:
        bot, lookahead = self._bots["lookahead"], {"kind": "weak", "size": 2}
        spec = {
            "game": PAGING,
            "algorithm": "random",
            "model": "oblivious",
            "lookahead": lookahead,
            "steps": 60,
        }
        bot.play(self._start(lambda: bot.client.create(spec)), "adversary")

    def _play_tournament(self, bot: Bot, slug: str) -> None:
        asked = time.monotonic()
        for match in bot.client.tournament(slug).matches():
            self._ledger.note_match(match, asked)
            bot.play(match, match.seat or "adversary")
            asked = time.monotonic()

    def _play_round_robin(self, name: str) -> None:
        # In step, so that no bot waits in one round robin for a bot that waits in another.
        number = min(self._completed.values())
        if number == len(self._contests.round_robins):
            return
        self._play_tournament(self._bots[name], self._contests.round_robins[number])
        self._completed[name] = max(self._completed[name], number + 1)
