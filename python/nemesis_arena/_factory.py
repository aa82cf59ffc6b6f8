"""Makes, copies and keys the instances of a user's algorithm, for the compiled module."""

import copy
import hashlib
from collections import deque
from collections.abc import Callable
from typing import Any
from weakref import WeakValueDictionary

from ._algorithm import Pager, Player, current_game, introduce
from ._client.wire import Json
from ._state import State, Unreadable

#: Makes a fresh algorithm from no arguments. A subclass of `Pager` or `Algorithm` does.
Maker = Callable[[], Player]

_started: WeakValueDictionary[int, Player] = WeakValueDictionary()


def is_copyable(player: Player) -> bool:
    """Whether `copy.deepcopy` gives an instance that shares nothing with `player`."""
    try:
        if "__deepcopy__" not in dir(player) and State(player, player.game).has_bound_function:
            return False
    except Unreadable:
        pass  # A part that cannot be read may still copy itself.
    try:
        copy_of(player)
    except (TypeError, copy.Error, RecursionError):
        return False
    return True


def copy_of(player: Player) -> Player:
    return copy.deepcopy(player, {id(player.game): player.game})


class Factory:
    """For play, which needs neither copies nor keys."""

    copy = staticmethod(copy_of)
    can_copy = True
    randomized = True

    def __init__(self, make: Maker, game: Json) -> None:
        self.make, self._game = make, game

    def start(self) -> Player:
        token = current_game.set(self._game)
        try:
            player = self.make()
        finally:
            current_game.reset(token)
        if not isinstance(player, Player):
            raise TypeError(f"`algorithm` must make a Pager or an Algorithm, not a {type(player).__name__}")
        if id(player) in _started:
            raise TypeError(
                "`algorithm` must make a fresh instance each time, but it gave one that has played"
            )
        _started[id(player)] = player
        introduce(player, self._game)
        return player

    @staticmethod
    def is_pager(player: Player) -> bool:
        return isinstance(player, Pager)


class SearchFactory(Factory):
    """For `attack`, which meets too many states to keep them, and can do without any."""

    def __init__(self, make: Maker, game: Json) -> None:
        super().__init__(make, game)
        sample = self.start()
        self.can_copy, self.randomized = is_copyable(sample), sample.randomized
        #: The containers that its classes hold, which no copy would have for itself.
        self.shared = [
            f"{kind.__name__}.{name}"
            for kind in type(sample).__mro__
            for name, value in vars(kind).items()
            if isinstance(value, list | dict | set | deque) and not name.startswith("__")
        ]

    def key(self, player: Player) -> int | None:
        try:
            text = repr(_tokens(player)).encode()
        except Unreadable:
            return None
        return int.from_bytes(hashlib.blake2b(text, digest_size=8).digest(), "big")


class SolverFactory(SearchFactory):
    """For `solve`, whose proof must not rest on a hash."""

    def __init__(self, make: Maker, game: Json) -> None:
        super().__init__(make, game)
        self._numbers: dict[tuple[Any, ...], int] = {}

    def key(self, player: Player) -> int:
        try:
            return self._numbers.setdefault(tuple(_tokens(player)), len(self._numbers))
        except Unreadable as error:
            name = type(player).__name__
            raise TypeError(f"{error}; give {name} a key() that returns its state as plain values") from None


def _tokens(player: Player) -> list[Any]:
    # Through the class, in case the instance has an attribute called `key`.
    return State(type(player).key(player), player.game).tokens
