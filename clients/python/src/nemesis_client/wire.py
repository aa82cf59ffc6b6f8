"""The server's documents. A field that is withheld or does not apply is left out."""

from typing import Any, Literal, TypedDict

Json = dict[str, Any]
Seat = Literal["adversary", "algorithm"]


class _Problem(TypedDict):
    status: int
    code: str
    detail: str


class Problem(_Problem, total=False):
    expected_step: int
    retry_after: float


class Player(TypedDict, total=False):
    id: int
    name: str
    role: str
    created_at: str
    token: str


class _Clock(TypedDict):
    adversary_ms: int
    algorithm_ms: int
    increment_ms: int
    running: Seat | None


class Clock(_Clock, total=False):
    move_ms: int


class Step(TypedDict, total=False):
    """One request and its answer. `online`, `offline` and `adversary` are running totals."""

    step: int
    request: Any
    action: Json
    cost: float
    online: float
    offline: float
    ratio: float | None
    serve: Json
    adversary: float
    distribution: list[list[Any]]


class Turn(TypedDict, total=False):
    """A seat's call to move. The algorithm's has the request, and those its lookahead shows."""

    seat: Seat
    step: int
    request: Any
    ahead: list[Any]
    clock: Clock


class MatchInfo(TypedDict, total=False):
    id: int
    status: str
    ending: str
    forfeited_by: Seat
    player: str | None
    algorithm_player: str
    house: str | Json
    spec: Json
    challenge: str | None
    tournament: str | None
    version: str
    attempt: int
    score: float
    min_offline: float
    expected: float
    ranked: bool
    practice: bool
    voided: bool
    closes_at: str
    hidden: Literal["moves", "result"]
    step: int
    served: int
    withheld: bool
    online: float
    offline: float
    adversary: float
    ratio: float | None
    bound: float | None
    state: Json
    adversary_state: Json
    clock: Clock
    seed_commitment: str
    seed: str
    created_at: str
    finished_at: str | None


class Export(TypedDict):
    version: int
    match: MatchInfo
    steps: list[Step]
    pending: list[Any]


class Challenge(TypedDict):
    slug: str
    name: str
    description: str
    spec: Json
    min_offline: float
    chance: bool
    bound: float | None
    best_score: float | None
    track: Literal["learn", "open", "algorithm"]
    seat: Seat
    scoring: Literal["best", "expected", "series"]
    series: int | None
    adversary: str | Json | None
    draw: list[Json]
    clock: Json | None
    baselines: list[Json] | None


class LeaderboardEntry(TypedDict):
    rank: int
    player: str
    version: str | None
    score: float
    mean: float | None
    matches: int
    unfinished: int
    provisional: bool
    match: int
    reached_at: str


class TournamentInfo(TypedDict):
    slug: str
    name: str
    description: str
    format: Literal["gauntlet", "round_robin"]
    status: str
    challenges: list[str]
    starts_at: str
    ends_at: str
    freeze_at: str | None
    invitation_only: bool
    attempts: int | None
    clock: Json | None
    move_ms: int | None
    entrants: int


class Standing(TypedDict):
    rank: int
    player: str
    points: float
    matches: int
    parts: list[Json]
