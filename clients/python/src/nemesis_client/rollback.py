"""How to tell that a server has lost moves, as it can when its database fails over to a replica."""

from .errors import Refused
from .wire import MatchInfo

_TOO_EARLY = ("not_your_turn", "match_not_started")
#: What a server may say to a move that builds on what it has lost.
SUSPECT_CODES = (*_TOO_EARLY, "step_conflict", "not_your_match", "not_found")


def is_same_match(info: MatchInfo, known: MatchInfo) -> bool:
    """A database that has lost a match may give its number to another."""
    return (info["seed_commitment"], info["created_at"]) == (known["seed_commitment"], known["created_at"])


def is_behind(info: MatchInfo, known: MatchInfo) -> bool:
    # A scoreboard freeze shows any match at step 0.
    return info.get("hidden") != "result" and (
        info["step"] < known["step"] or info["served"] < known["served"] or _stage(info) < _stage(known)
    )


def proves_loss(refusal: Refused, moves_made: int) -> bool:
    """Whether the refusal of a move that was due shows a loss, even one that is since made up."""
    return refusal.code in _TOO_EARLY or 0 < (refusal.expected_step or 0) <= moves_made


def describe(info: MatchInfo) -> str:
    return f"{info['status']} with {info['step']} requests taken and {info['served']} served"


def _stage(info: MatchInfo) -> int:
    return {"waiting": 0, "live": 1}.get(info["status"], 2)
