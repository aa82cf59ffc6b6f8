"""Playing a whole tournament."""

from collections.abc import Iterator
from typing import Literal
from urllib.parse import quote

from .errors import MatchLost
from .match import Adversary, Algorithm, Match
from .rest import Rest
from .retry import log
from .wire import Seat, Standing, TournamentInfo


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
        timed = self._rest.with_time_control(self.info().get("clock"))
        while not (reply := timed.poll(f"{self._path}/next"))["done"]:
            if reply["match"]:
                with Match(self._rest, reply["match"], reply["seat"]) as match:
                    yield match

    def play(self, adversary: Adversary | None = None, algorithm: Algorithm | None = None) -> list[Match]:
        """Enters in the seats for which there is a function, and plays every match."""
        if not (adversary or algorithm):
            raise TypeError("play() needs an adversary, an algorithm or both")
        self.enter("algorithm" if not adversary else "adversary" if not algorithm else None)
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
