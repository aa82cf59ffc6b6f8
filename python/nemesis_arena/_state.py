"""Reads the whole state of an object, so that equal states can be recognised."""

from collections import OrderedDict, deque
from types import BuiltinMethodType, FunctionType, ModuleType
from typing import Any

_PLAIN = {int, float, bool, str, bytes, complex, range, type(None)}


class Unreadable(TypeError):
    """Part of the state is out of Python's reach, as in an object of a compiled library."""


class State:
    """`tokens` are equal for two objects whose contents, order and links are equal."""

    def __init__(self, root: object, ignored: object) -> None:
        self.tokens: list[Any] = []
        #: Whether it holds a function that `copy.deepcopy` would leave bound to the original's data.
        self.has_bound_function = False
        # Holding each object keeps its `id` from being given to another.
        seen = {id(ignored): (0, ignored)}
        # A stack, since a linked list can be deeper than recursion may go.
        stack = [root]
        while stack:
            item = stack.pop()
            kind = type(item)
            if kind in _PLAIN or isinstance(item, type | ModuleType):
                self.tokens.append(item)
            elif id(item) in seen:
                self.tokens.append((seen[id(item)][0],))
            else:
                if kind not in (tuple, frozenset):
                    seen[id(item)] = (len(seen), item)
                parts = self._parts(item)
                self.tokens.append((kind, len(parts)))
                if _PLAIN.issuperset(map(type, parts)):
                    self.tokens += parts
                else:
                    stack += reversed(parts)

    def _parts(self, item: Any) -> list[Any]:
        kind = type(item)
        if kind in (list, tuple, deque):
            return list(item)
        if kind in (dict, OrderedDict):
            return [*item, *item.values()]
        if kind in (set, frozenset):
            return sorted(item, key=repr)
        if kind is FunctionType:
            cells = [cell.cell_contents for cell in item.__closure__ or ()]
            self.has_bound_function |= not _PLAIN.issuperset(map(type, cells))
            return [id(item.__code__), *cells]
        if kind is BuiltinMethodType:
            self.has_bound_function |= not isinstance(item.__self__, type | ModuleType | None)
            return [item.__name__, item.__self__]
        try:
            reduced = item.__reduce_ex__(4)
        except TypeError as error:
            raise Unreadable(f"the state of a {kind.__module__}.{kind.__name__} cannot be read") from error
        if isinstance(reduced, str):
            return [reduced]
        # The arguments of its constructor, its attributes, and its items if it is a list or a dict.
        return [*reduced[1:3], *(list(items or ()) for items in reduced[3:5])]
