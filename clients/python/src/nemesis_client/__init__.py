"""Write adversaries and online algorithms that play on a Nemesis server."""

from .client import Client, connect
from .errors import NemesisError, Refused, Unreachable, Withheld
from .match import Adversary, Algorithm, Match
from .mirror import advance
from .moves import DRAW, STOP, Batch, Stop, distribution, served
from .tournament import Tournament
from .wire import (
    Challenge,
    Clock,
    Export,
    Json,
    LeaderboardEntry,
    MatchInfo,
    Player,
    Seat,
    Standing,
    Step,
    TournamentInfo,
    Turn,
)

__all__ = [
    "DRAW",
    "STOP",
    "Adversary",
    "Algorithm",
    "Batch",
    "Challenge",
    "Client",
    "Clock",
    "Export",
    "Json",
    "LeaderboardEntry",
    "Match",
    "MatchInfo",
    "NemesisError",
    "Player",
    "Refused",
    "Seat",
    "Standing",
    "Step",
    "Stop",
    "Tournament",
    "TournamentInfo",
    "Turn",
    "Unreachable",
    "Withheld",
    "advance",
    "connect",
    "distribution",
    "served",
]
