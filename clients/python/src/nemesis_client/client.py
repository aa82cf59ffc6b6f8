"""A server, as one player sees it."""

import os
import secrets
from collections.abc import Iterator
from urllib.parse import quote

from .match import Match
from .rest import Rest
from .tournament import Tournament
from .wire import Challenge, Json, LeaderboardEntry, MatchInfo, Player, Seat, TournamentInfo

DEFAULT_URL = "http://127.0.0.1:8080"
TIMEOUT, PATIENCE = 15.0, 120.0


class Client:
    """Talks to the server at `url`. Reading needs no token.

    A connection that is silent for `timeout` seconds is replaced, and sooner where a clock runs.
    After `patience` seconds of failures in a row, a call raises `Unreachable`.
    """

    def __init__(
        self,
        url: str = DEFAULT_URL,
        token: str | None = None,
        *,
        timeout: float = TIMEOUT,
        patience: float = PATIENCE,
    ) -> None:
        self._rest = Rest(url, token, timeout, patience)

    @property
    def url(self) -> str:
        return self._rest.url

    @property
    def token(self) -> str | None:
        return self._rest.token

    def register(self, name: str) -> "Client":
        """Becomes a new player. Keep `token`: the server shows it only once."""
        self._rest.token = self._rest.post("/players", {"name": name}, once=True)["token"]
        return self

    def me(self) -> Player:
        player: Player = self._rest.get("/me")
        return player

    def catalog(self) -> Json:
        """The games, algorithms, models and adversaries."""
        return dict(self._rest.get("/catalog"))

    def create(
        self,
        spec: Json,
        *,
        seat: Seat | None = None,
        adversary: str | Json | None = None,
        opponent: str | None = None,
        clock: Json | None = None,
    ) -> Match:
        """Creates an unranked match. The keywords are for a spec whose algorithm is `remote`.

        `adversary` names a built-in one for the house to play. Without it the match waits for
        `opponent`, or for anyone, to join. `clock` has `initial_ms` and `increment_ms`.
        """
        body = {"spec": spec, "seat": seat, "adversary": adversary, "opponent": opponent, "clock": clock}
        timed = self._rest.with_time_limits((clock or {}).get("initial_ms"))
        return Match(self._rest, timed.create("/matches", body), seat)

    def match(self, match_id: int) -> Match:
        """A match as it stands, to resume, watch or read."""
        return Match(self._rest, self._rest.get(f"/matches/{match_id}"))

    def join(self, match_id: int) -> Match:
        """Takes the free seat of a waiting match, which starts its clocks."""
        # Until the match starts, either clock shows what both start with.
        clock = self.match(match_id).clock
        timed = self._rest.with_time_limits(clock and clock["adversary_ms"])
        return Match(self._rest, timed.post(f"/matches/{match_id}/join", {}))

    def matches(self, **filters: str) -> Iterator[MatchInfo]:
        """Matches, newest first, by `player`, `status`, `game`, `algorithm`, `challenge` or `tournament`."""
        return self._rest.items("/matches", filters)

    def challenges(self) -> Iterator[Challenge]:
        return self._rest.items("/challenges")

    def challenge(self, slug: str) -> Challenge:
        challenge: Challenge = self._rest.get(f"/challenges/{quote(slug, safe='')}")
        return challenge

    def attempt(self, challenge: str, *, version: str | None = None, tournament: str | None = None) -> Match:
        """Creates a ranked match, whose `seat` says which side to play.

        Where chance takes part, the matches of one `version` are scored together.
        """
        return self._start(challenge, {"version": version, "tournament": tournament})

    def practice(self, challenge: str, *, clock: Json | None = None) -> Match:
        """Creates a private, unranked match on a challenge, perhaps with another clock."""
        return self._start(challenge, {"practice": True, "clock": clock})

    def leaderboard(self, challenge: str, *, around: str | None = None) -> Iterator[LeaderboardEntry]:
        """Every entry, best first, or the page that has the player `around` in its middle."""
        return self._rest.items(f"/challenges/{quote(challenge, safe='')}/leaderboard", {"around": around})

    def tournaments(self) -> Iterator[TournamentInfo]:
        return self._rest.items("/tournaments")

    def tournament(self, slug: str) -> Tournament:
        return Tournament(self._rest, slug)

    def _start(self, challenge: str, body: Json) -> Match:
        clock = body.get("clock") or self.challenge(challenge).get("clock") or {}
        timed = self._rest.with_time_limits(clock.get("initial_ms"))
        info = timed.create("/matches", {"challenge": challenge, **body})
        return Match(self._rest, info, "algorithm" if info.get("house") else "adversary")


def connect(name: str = "bot") -> Client:
    """A client for NEMESIS_URL with NEMESIS_TOKEN, or else as a new player called `name` and a random tag.

    NEMESIS_TIMEOUT and NEMESIS_PATIENCE set those of `Client`.
    """
    client = Client(
        os.environ.get("NEMESIS_URL") or DEFAULT_URL,
        os.environ.get("NEMESIS_TOKEN"),
        timeout=_seconds("NEMESIS_TIMEOUT", TIMEOUT),
        patience=_seconds("NEMESIS_PATIENCE", PATIENCE),
    )
    return client if client.token else client.register(f"{name}-{secrets.token_hex(4)}")


def _seconds(variable: str, default: float) -> float:
    text = os.environ.get(variable)
    try:
        return float(text) if text else default
    except ValueError:
        raise ValueError(f"{variable} must be a number of seconds, not {text!r}") from None
