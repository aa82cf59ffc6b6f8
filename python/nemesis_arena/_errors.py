"""What the compiled module calls to raise an exception."""

import sys

from ._client.errors import Refused

_CONFLICTS = ("match_over", "not_your_turn")


def refused(code: str, detail: str) -> Refused:
    return Refused({"status": 409 if code in _CONFLICTS else 422, "code": code, "detail": detail})


def add_note(error: BaseException, note: str) -> None:
    if sys.version_info >= (3, 11):
        error.add_note(note)
    else:
        error.args += (note,)
