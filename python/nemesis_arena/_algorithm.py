"""The classes that users' algorithms derive from."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextvars import ContextVar
from typing import Any, ClassVar

from ._client.wire import Json

#: The game of the algorithm that is being made.
current_game: ContextVar[Json | None] = ContextVar("current_game", default=None)


class Player(ABC):
    """What `Pager` and `Algorithm` share."""

    #: The `game` of the spec. It is set before `__init__` runs.
    game: Json
    #: The size of the cache, or the number of servers, where the game has one. It is set as `game` is.
    k: int
    #: The requests after the current one that the spec's lookahead shows.
    ahead: Sequence[Any] = ()
    #: Set this if it uses chance, so that `attack` averages over runs.
    randomized: ClassVar[bool] = False

    def __new__(cls, *_: Any, **__: Any) -> Any:
        player = super().__new__(cls)
        if (game := current_game.get()) is not None:
            introduce(player, game)
        return player

    def key(self) -> object:
        """All that decides its future, for `solve` and `attack` to tell its states apart.

        That is all its attributes, unless you return something coarser, such as ranks in place of times.
        """
        return self


class Pager(Player):
    """A cache policy, for `paging` and `weighted_paging`. Pages are whole numbers."""

    def hit(self, page: int) -> None:
        """`page` is requested, and is in the cache."""

    @abstractmethod
    def evict(self, page: int) -> int:
        """`page` is requested and the cache is full. Returns the page that leaves; `load` follows."""

    def load(self, page: int) -> None:
        """`page` enters the cache."""


class Algorithm(Player):
    """An online algorithm for any game."""

    @abstractmethod
    def serve(self, request: Any, state: Json) -> Json:
        """Returns the action for `request` in the position `state`, both as the protocol writes them."""


def size_of(game: Json) -> int | None:
    """The size of the cache, or the number of servers."""
    if isinstance(game.get("servers"), list):
        return len(game["servers"])
    return int(game["k"]) if isinstance(game.get("k"), int | float) else None


def introduce(player: Player, game: Json) -> None:
    """Sets `game` and `k`, unless the player has them."""
    vars(player).setdefault("game", game)
    if (k := size_of(game)) is not None:
        vars(player).setdefault("k", k)
