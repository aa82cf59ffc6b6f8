"""Write adversaries and online algorithms that play on a Nemesis server."""

from .client import Client, connect
from .errors import NemesisError, Refused, Unreachable, Withheld
from .match import Adversary, Algorithm, Match
from .mirror import advance
from .moves import DRAW, STOP, Batch, Stop, distribution, served
from .wire import Clock, Export, Json, MatchInfo, Player, Seat, Step, Turn

__all__ = [
    "DRAW",
    "STOP",
    "Adversary",
    "Algorithm",
    "Batch",
    "Client",
    "Clock",
    "Export",
    "Json",
    "Match",
    "MatchInfo",
    "NemesisError",
    "Player",
    "Refused",
    "Seat",
    "Step",
    "Stop",
    "Turn",
    "Unreachable",
    "Withheld",
    "advance",
    "connect",
    "distribution",
    "served",
]
