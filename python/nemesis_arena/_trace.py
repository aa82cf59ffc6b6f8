"""Requests that are held in Python, in the parts that the referee takes."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

from ._client.wire import Json
from ._spec import name_of

_PART = 4096
# As in trace files: numbers below this are their own pages, and other ids are numbered from here on.
_FIRST_NAMED = 2**53 - 2**40


def parts(trace: Iterable[Any], spec: Json) -> Iterator[list[Any]]:
    """In paging with no limit on the pages, any id stands for a page."""
    if isinstance(trace, Mapping | set | frozenset | bytes) or hasattr(trace, "columns"):
        raise TypeError(
            f"a trace is a sequence of requests, such as one column, not a {type(trace).__name__}"
        )
    game = spec["game"]
    is_open = game["kind"] == "paging" and game.get("pages") is None and game.get("access_graph") is None
    takes_ids = is_open and name_of(spec["model"], "kind") not in ("adaptive_online", "diffuse", "markov")
    pages: dict[Hashable, int] = {}
    for part in _split(trace):
        if takes_ids and not (set(map(type, part)) == {int} and min(part) >= 0 and max(part) < _FIRST_NAMED):
            part = [_page(request, pages) for request in part]
        yield part


def _split(trace: Any) -> Iterator[list[Any]]:
    if hasattr(trace, "__array__"):
        array = trace.__array__()
        yield from (array[start : start + _PART].tolist() for start in range(0, len(array), _PART))
        return
    requests = iter(trace)
    while part := list(islice(requests, _PART)):
        yield part


def _page(request: Any, pages: dict[Hashable, int]) -> Any:
    """What is no id, such as None or 2.5, is left for the referee to refuse."""
    if hasattr(request, "tolist"):
        request = request.tolist()
    if isinstance(request, str | bytes | tuple) or (type(request) is int and not 0 <= request < _FIRST_NAMED):
        return pages.setdefault(request, _FIRST_NAMED + len(pages))
    return request
