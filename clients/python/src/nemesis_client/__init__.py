"""Write adversaries and online algorithms that play on a Nemesis server."""

from .client import Client, connect
from .errors import MatchLost, NemesisError, Refused, RolledBack, Unreachable, Withheld
from .match import Adversary, Algorithm, Match
from .mirror import advance
from .moves import DRAW, STOP, Batch, Stop, distribution, served
from .tournament import Tournament
from .view import MatchView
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
    "MatchLost",
    "MatchView",
    "NemesisError",
    "Player",
    "Refused",
    "RolledBack",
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
