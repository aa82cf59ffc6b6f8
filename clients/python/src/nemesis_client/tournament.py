"""Playing a whole tournament."""

from collections.abc import Iterator
from typing import Literal
from urllib.parse import quote

from .errors import MatchLost
from .match import Adversary, Algorithm, Match
from .rest import Rest
from .retry import log
from .wire import Challenge, Seat, Standing, TournamentInfo


class Tournament:
    """A tournament on the server. Its schedule is kept there, so a bot can stop and start again."""

    def __init__(self, rest: Rest, slug: str) -> None:
        self._rest, self._path = rest, f"/tournaments/{quote(slug, safe='')}"

    def info(self) -> TournamentInfo:
        info: TournamentInfo = self._rest.get(self._path)
        return info

    def enter(self, seat: Seat | Literal["both"] | None = None) -> "Tournament":
        """Joins, which is safe to repeat. In a round robin, `seat` says what to play."""
        self._rest.post(f"{self._path}/entries", {"seat": seat})
        return self

    def matches(self) -> Iterator[Match]:
        """Waits for each match in turn, until there will be no more. One left unfinished comes again."""
        info = self.info()
        clocks = [info.get("clock"), *(challenge.get("clock") for challenge in self._gauntlet(info))]
        limits = [clock.get("initial_ms") for clock in clocks if clock]
        timed = self._rest.with_time_limits(info.get("move_ms"), *limits)
        while not (reply := timed.poll(f"{self._path}/next"))["done"]:
            if reply["match"]:
                with Match(self._rest, reply["match"], reply["seat"]) as match:
                    yield match

    def play(self, adversary: Adversary | None = None, algorithm: Algorithm | None = None) -> list[Match]:
        """Enters in the seats for which there is a function, and plays every match."""
        if not (adversary or algorithm):
            raise TypeError("play() needs an adversary, an algorithm or both")
        gauntlet = self._gauntlet(self.info())
        for challenge in gauntlet:
            if not (algorithm if (seat := challenge.get("seat", "adversary")) == "algorithm" else adversary):
                raise TypeError(f"play() needs an {seat} for the challenge {challenge['slug']}")
        self.enter(
            None if gauntlet or (adversary and algorithm) else "adversary" if adversary else "algorithm"
        )
        played = []
        for match in self.matches():
            try:
                if match.seat == "algorithm" and algorithm:
                    played.append(match.serve(algorithm))
                elif adversary:
                    played.append(match.play(adversary))
            except MatchLost as loss:
                log.warning("%s; asking for the next", loss)
        return played

    def standings(self, *, seat: Seat | None = None, around: str | None = None) -> Iterator[Standing]:
        """Every entrant, best first, or the page that has the player `around` in its middle."""
        return self._rest.items(f"{self._path}/standings", {"seat": seat, "around": around})

    def _gauntlet(self, info: TournamentInfo) -> list[Challenge]:
        """A gauntlet's challenges, each with its own seat and clock. A round robin sets those itself."""
        slugs = info["challenges"] if info["format"] == "gauntlet" else []
        return [self._rest.get(f"/challenges/{quote(slug, safe='')}") for slug in slugs]
