"""What a bot's function may return, besides a plain request or action."""

from collections.abc import Iterable, Mapping
from enum import Enum
from typing import Any, Final

from .wire import Json


class Stop(Enum):
    STOP = "stop"


#: Ends the match: the adversary sends no more, or the algorithm resigns.
STOP: Final = Stop.STOP

#: The move under `markov`: the server draws the next request.
DRAW: Final = None


class Batch:
    """Several moves in one round trip. Those past the match's last step are left unread."""

    def __init__(self, moves: Iterable[Any]) -> None:
        self.moves = moves


def served(request: Any, action: Json) -> Json:
    """The move under `adaptive_online`: a request, and how the adversary serves it itself."""
    return {"request": request, "serve": action}


def distribution(probabilities: Mapping[Any, float] | Iterable[tuple[Any, float]]) -> Json:
    """The move under `diffuse`: each request with its probability."""
    pairs = probabilities.items() if isinstance(probabilities, Mapping) else probabilities
    return {"distribution": [[request, probability] for request, probability in pairs]}
