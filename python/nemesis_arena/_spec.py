"""Turns the arguments that the functions share into a spec."""

import copy
import json
from dataclasses import dataclass
from typing import Any

from . import _native
from ._algorithm import Player
from ._client.wire import Json
from ._factory import Maker

#: A built-in player: its name, or a dict with `name` and parameters.
BuiltIn = str | Json
#: The `algorithm` of a spec whose seat is played from outside.
REMOTE = "remote"


@dataclass(frozen=True)
class Setting:
    spec: Json
    #: The user's algorithm, which plays as `remote`.
    make: Maker | None
    adversary: BuiltIn | None
    min_offline: float | None
    #: In hex: the one that a challenge's instance was drawn from.
    seed: str | None


def setting_of(
    spec: Json | None,
    algorithm: BuiltIn | Maker | None,
    adversary: BuiltIn | None = None,
    challenge: str | None = None,
    **overrides: Any,
) -> Setting:
    """`spec` may be a game alone. `algorithm`, and each of `overrides` that is not None, replace its own."""
    found: Json = {}
    if (spec is None) == (challenge is None):
        raise TypeError("pass either a spec or challenge=")
    if challenge is not None:
        found = _native.challenge(challenge, overrides.get("seed"))
        spec, adversary = found["spec"], adversary or found["house"]
    if not isinstance(spec, dict):
        raise TypeError(f"a spec is a dict, not a {type(spec).__name__}")
    whole: Json = copy.deepcopy({"game": spec} if "kind" in spec else spec)
    whole.update((name, value) for name, value in overrides.items() if value is not None)
    make = maker_of(algorithm)
    if algorithm is not None:
        whole["algorithm"] = REMOTE if make else algorithm
    return Setting(whole, make, adversary, found.get("min_offline"), found.get("seed"))


def maker_of(algorithm: BuiltIn | Maker | None) -> Maker | None:
    """The algorithm, if it is a user's."""
    if algorithm is None or isinstance(algorithm, str | dict):
        return None
    if isinstance(algorithm, Player):
        name = type(algorithm).__name__
        raise TypeError(f"an algorithm is given as what makes a fresh one: pass {name}, not {name}()")
    if not callable(algorithm):
        raise TypeError(f"an algorithm is a name, a dict or a class, not a {type(algorithm).__name__}")
    return algorithm


def name_of(choice: BuiltIn, field: str = "name") -> str:
    return choice if isinstance(choice, str) else str(choice[field])


def label_of(algorithm: BuiltIn | Maker) -> str:
    """What a table calls the algorithm."""
    if isinstance(algorithm, str):
        return algorithm
    if isinstance(algorithm, dict):
        name, parameters = algorithm["name"], {key: algorithm[key] for key in algorithm if key != "name"}
    else:
        # A `functools.partial` has its function and keywords.
        named = getattr(algorithm, "func", algorithm)
        name, parameters = getattr(named, "__name__", repr(named)), getattr(algorithm, "keywords", {})
    return " ".join([name, *(f"{key}={json.dumps(value, default=str)}" for key, value in parameters.items())])
