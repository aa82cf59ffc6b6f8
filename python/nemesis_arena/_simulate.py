"""Plays an algorithm on a trace, or against a built-in adversary."""

import os
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

from . import _trace
from ._algorithm import size_of
from ._client.wire import Json
from ._factory import Factory, Maker
from ._native import Session, TraceFile
from ._results import Comparison, Simulation
from ._spec import REMOTE, BuiltIn, label_of, name_of, setting_of

#: Requests, such as a list or a NumPy array, or the path of a file that `nemesis simulate` reads.
Trace = Iterable[Any] | str | os.PathLike[str]

_ADVERSARY_STEPS = 10_000


def simulate(
    spec: Json,
    trace: Trace | None = None,
    *,
    algorithm: BuiltIn | Maker | None = None,
    adversary: BuiltIn | None = None,
    steps: int | None = None,
    seed: int | None = None,
    **reading: Any,
) -> Simulation:
    """The costs of the algorithm and of the optimum, on `trace` or against a built-in `adversary`.

    `algorithm`, `steps` and `seed` replace the spec's. `reading` are the options of `nemesis simulate`
    for a file, such as `column="key"`.
    """
    setting = setting_of(spec, algorithm, steps=steps, seed=seed)
    spec, file = {"seed": 0, **setting.spec}, None
    if isinstance(trace, str | os.PathLike):
        os.stat(trace)  # For Python's own exception if there is no such file.
        file = TraceFile(os.fspath(trace), _flags(reading))
        spec["game"] = file.game(spec.get("game"))
    elif reading:
        raise TypeError(f"simulate() got {min(reading)}=, which is no argument unless the trace is a file")
    if trace is None and adversary is None and _is_markov(spec):
        adversary = "markov"
    if (trace is None) == (adversary is None):
        raise TypeError("pass either a trace or adversary=")
    if adversary is not None:
        spec.setdefault("steps", _ADVERSARY_STEPS)

    session = Session(spec, None, adversary, False)
    spec = session.spec()
    if setting.make:
        session.seat(Factory, Factory(setting.make, spec["game"]).start())
    elif name_of(spec["algorithm"]) == REMOTE:
        raise TypeError("the spec's algorithm is remote, so pass algorithm=")
    if file:
        session.feed_file(file)
        for warning in file.warnings():
            warnings.warn(warning, stacklevel=2)
    elif isinstance(trace, Iterable):
        for part in _trace.parts(trace, spec):
            session.feed(part)
            if session.closed:
                break
    elif trace is not None:
        raise TypeError(f"a trace is a sequence of requests or a path, not a {type(trace).__name__}")
    session.run_adversary()
    session.close()

    own = session.own()
    return Simulation(
        algorithm=label_of(setting.make or spec["algorithm"]),
        k=size_of(spec["game"]),
        steps=session.served,
        online=session.online,
        offline=session.offline,
        adversary=own[1] if own else None,
        ratio=session.ratio,
        curve=session.curve(),
        reading=file.summary() if file else None,
    )


def compare(
    spec: Json,
    trace: Trace | None = None,
    *,
    algorithms: Iterable[BuiltIn | Maker],
    k: Iterable[int] | None = None,
    **options: Any,
) -> Comparison:
    """`simulate` for each of `algorithms`, and each cache size in `k`."""
    if isinstance(algorithms, str):
        raise TypeError(f"`algorithms` is a list: pass [{algorithms!r}]")
    spec, algorithms = setting_of(spec, None).spec, list(algorithms)
    if isinstance(trace, Iterator):
        trace = list(trace)
    specs = [spec] if k is None else [{**spec, "game": {**spec["game"], "k": size}} for size in k]
    return Comparison(
        simulate(spec, trace, algorithm=each, **options) for spec in specs for each in algorithms
    )


def _is_markov(spec: Json) -> bool:
    return isinstance(spec.get("model"), dict) and spec["model"].get("kind") == "markov"


def _flags(reading: Json) -> list[str]:
    """A list stands for a flag that is given several times."""
    lists = {name: value if isinstance(value, list | tuple) else [value] for name, value in reading.items()}
    return [
        f"--{name.replace('_', '-')}={each}" for name in lists for each in lists[name] if each is not None
    ]
