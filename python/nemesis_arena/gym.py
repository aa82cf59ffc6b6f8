"""A Gymnasium environment for each seat. They need the extra `nemesis-arena[gym]`.

An action is an index, and `info["action_mask"]` marks those that are legal and distinct. Any other
plays as the first that is marked.
"""

from collections.abc import Sequence
from typing import Any

try:
    import gymnasium
    import numpy as np
    from gymnasium import spaces
    from numpy.typing import NDArray
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(f"{error}; install nemesis-arena[gym]", name=error.name) from None

from ._algorithm import size_of
from ._client import legal
from ._client.moves import served
from ._client.wire import Json
from ._factory import Maker
from ._match import Match
from ._spec import REMOTE, BuiltIn, setting_of

__all__ = ["AdversaryEnv", "AlgorithmEnv"]

Observation = dict[str, NDArray[np.float64]]
Transition = tuple[Observation, float, bool, bool, Json]

_EPISODE_STEPS = 1000
#: No page, point or cost is larger.
_LARGEST = 2.0**53
#: In an observation, a slot that is empty or a number that is withheld.
_ABSENT = -1.0


class _SeatEnv(gymnasium.Env[Observation, Any]):
    """An episode is a match. Its seed comes from the environment's generator."""

    #: The match of the current episode.
    match: Match
    observation_space: spaces.Space[Any]

    def __init__(self, spec: Json | None, challenge: str | None, **players: Any) -> None:
        if spec is not None:
            spec = {"steps": _EPISODE_STEPS, **setting_of(spec, None).spec}
        self._arguments = {"spec": spec, "challenge": challenge, **players}
        self.match = Match(**self._arguments)
        self._game = self.match.game
        start = Match({"game": self._game, "steps": 1}, algorithm=REMOTE).state
        self._position_size = self._game["k"] if "cache" in start else len(_numbers(start))

    def _describe(self, choices: int, **sizes: int) -> None:
        self._choices, self._sizes = (
            choices,
            {"position": self._position_size, "costs": 2, "step": 1, **sizes},
        )
        self.action_space = spaces.Discrete(choices)
        self.observation_space = spaces.Dict(
            {name: spaces.Box(-_LARGEST, _LARGEST, (size,), np.float64) for name, size in self._sizes.items()}
        )

    def reset(self, *, seed: int | None = None, options: Json | None = None) -> tuple[Observation, Json]:
        super().reset(seed=seed)
        self.match = Match(**self._arguments, seed=int(self.np_random.integers(2**63)))
        return self._observe(), self._info()

    def step(self, action: Any) -> Transition:
        if not 0 <= int(action) < self._choices:
            raise ValueError(f"an action is a number from 0 to {self._choices - 1}, not {action}")
        before, mask = self._total(), self.action_masks()
        self._play(int(action) if mask[int(action)] else int(mask.argmax()))
        return self._observe(), self._total() - before, self.match.over, False, self._info()

    def action_masks(self) -> NDArray[np.int8]:
        """1 for each action that is legal and distinct."""
        mask = np.zeros(self._choices, np.int8)
        mask[self._legal() if not self.match.over else []] = 1
        return mask

    def _observe(self) -> Observation:
        info: Json = dict(self.match.info)
        costs = [info.get("online", _ABSENT), info.get("adversary", info["offline"])]
        seen = {"position": info.get("state"), "costs": costs, "step": info["step"], **self._extras(info)}
        observation = {name: np.full(size, _ABSENT) for name, size in self._sizes.items()}
        for name, array in observation.items():
            numbers = _numbers(seen[name])
            array[: len(numbers)] = numbers
        return observation

    def _info(self) -> Json:
        return {"action_mask": self.action_masks()}

    def _extras(self, info: Json) -> Json:
        raise NotImplementedError

    def _legal(self) -> Sequence[int]:
        raise NotImplementedError

    def _play(self, action: int) -> None:
        raise NotImplementedError

    def _total(self) -> float:
        """The sum of the rewards so far."""
        raise NotImplementedError


class AdversaryEnv(_SeatEnv):
    """The agent sends the requests, and its rewards add up to the match's score.

    Action i sends `requests[i]`, and the last action stops. Under `adaptive_online`, action
    i * `ways` + j sends request i and serves it in the j-th way of `Match.legal_actions`.
    """

    def __init__(
        self,
        spec: Json | None = None,
        *,
        challenge: str | None = None,
        algorithm: BuiltIn | Maker | None = None,
    ) -> None:
        super().__init__(spec, challenge, algorithm=algorithm)
        if self.match.model in ("diffuse", "markov"):
            raise ValueError(f"under {self.match.model}, the adversary does not choose among the requests")
        self.requests = self.match.legal_requests()
        self._indices = {request: index for index, request in enumerate(self.requests)}
        self._serves = self.match.model == "adaptive_online"
        self.ways = _most_actions(self._game) if self._serves else 1
        own = {"own_position": self._position_size} if self._serves else {}
        self._describe(len(self.requests) * self.ways + 1, last_request=1, **own)

    def _extras(self, info: Json) -> Json:
        return {"last_request": self.match._last_request(), "own_position": info.get("adversary_state")}

    def _legal(self) -> Sequence[int]:
        actions = [self._choices - 1]
        for request in self.match.legal_requests():
            first = self._indices[request] * self.ways
            ways = len(self.match.legal_actions(request, "adversary")) if self._serves else 1
            actions += range(first, first + ways)
        return actions

    def _play(self, action: int) -> None:
        if action == self._choices - 1:
            self.match.finish()
            return
        move = self.requests[action // self.ways]
        if self._serves:
            move = served(move, self.match.legal_actions(move, "adversary")[action % self.ways])
        self.match.send(move)

    def _total(self) -> float:
        return self.match.score or 0.0


class AlgorithmEnv(_SeatEnv):
    """The agent answers a built-in adversary's requests, and each reward is minus the step's cost.

    Action i is the i-th of `Match.legal_actions`: the slot to empty, the server to move, the node to
    go to, or whether to buy. `info["ahead"]` has what lookahead shows.
    """

    def __init__(
        self, spec: Json | None = None, *, challenge: str | None = None, adversary: BuiltIn | None = None
    ) -> None:
        super().__init__(spec, challenge, algorithm=REMOTE, adversary=adversary)
        turn = self.match.wait_turn("algorithm")
        if turn is None:
            raise ValueError("the adversary sends no request")
        self.match.legal_actions()  # Refuses a game whose actions cannot be listed.
        self._describe(_most_actions(self._game), request=len(_numbers(turn["request"])))

    def _extras(self, info: Json) -> Json:
        turn = self.match.wait_turn("algorithm")
        return {"request": turn and turn["request"]}

    def _info(self) -> Json:
        turn = self.match.wait_turn("algorithm")
        return {**super()._info(), "ahead": turn["ahead"] if turn else []}

    def _legal(self) -> Sequence[int]:
        return range(len(self.match.legal_actions()))

    def _play(self, action: int) -> None:
        self.match.act(self.match.legal_actions()[action])

    def _total(self) -> float:
        return -float(self.match.online)


def _most_actions(game: Json) -> int:
    if game["kind"] == "task_system":
        return len(legal.actions(game, {}, None))
    return size_of(game) or (2 if game["kind"] == "ski_rental" else 1)


def _numbers(value: Any) -> list[float]:
    """The numbers of a wire form, in order."""
    if isinstance(value, dict | list):
        items = value.values() if isinstance(value, dict) else value
        return [number for item in items for number in _numbers(item)]
    return [] if value is None else [float(value)]
