"""What a bot knows of a match."""

from typing import Any

from . import legal
from .errors import Withheld
from .mirror import advance
from .moves import DRAW, served
from .wire import Clock, Json, MatchInfo, Seat, Step


class MatchView:
    """A match as of the last message from the server. Reading it sends nothing."""

    def __init__(self, info: MatchInfo) -> None:
        #: The match in its wire form.
        self.info = info
        #: The latest step that this object has seen served.
        self.last: Step | None = None
        # An adversary serves a request when it sends it, which under lookahead is before its step comes.
        self._own_step = info["step"]

    def __repr__(self) -> str:
        ratio = "" if self.ratio is None else f", ratio {self.ratio:.4g}"
        return f"<match {self.id}: {self.status}, step {self.step}{ratio}>"

    @property
    def id(self) -> int:
        return self.info["id"]

    @property
    def spec(self) -> Json:
        return self.info["spec"]

    @property
    def game(self) -> Json:
        """The `game` of the spec, with its `kind` and parameters."""
        return dict(self.spec["game"])

    @property
    def model(self) -> str:
        """The kind of the spec's `model`."""
        model = self.spec.get("model") or "adaptive_offline"
        return str(model["kind"] if isinstance(model, dict) else model)

    @property
    def status(self) -> str:
        return self.info["status"]

    @property
    def over(self) -> bool:
        return self.status not in ("waiting", "live")

    @property
    def step(self) -> int:
        """How many requests are taken."""
        return self.info["step"]

    @property
    def served(self) -> int:
        """How many requests are answered. Lookahead makes it lag behind `step`."""
        return self.info["served"]

    @property
    def steps_left(self) -> int:
        return int(self.spec["steps"]) - self.step

    @property
    def online(self) -> float:
        """The algorithm's cost."""
        self._check_shown("online")
        return self.info["online"]

    @property
    def offline(self) -> float:
        """The optimum of the answered requests."""
        self._check_shown("offline")
        return self.info["offline"]

    @property
    def ratio(self) -> float | None:
        """None while it is withheld, or its divisor is 0."""
        return self.info.get("ratio")

    @property
    def score(self) -> float | None:
        """The ratio, with a challenge's `min_offline` as the least divisor. None while it is withheld."""
        info = self.info
        if "score" in info:
            return info["score"]
        if "min_offline" not in info:
            return None if info.get("challenge") else self.ratio
        if "online" not in info:
            return None
        # In millionths, as the server divides.
        divisor = round(1e6 * max(info.get("adversary", self.offline), info["min_offline"]))
        return round(1e6 * self.online) / divisor if divisor else None

    @property
    def clock(self) -> Clock | None:
        return self.info.get("clock")

    @property
    def state(self) -> Json:
        """The algorithm's position."""
        self._check_shown("state")
        return self.info["state"]

    @property
    def cache(self) -> list[int]:
        """The algorithm's pages in slot order, in the paging games."""
        return list(self.state["cache"])

    @property
    def servers(self) -> list[Any]:
        """The algorithm's points, in the server games."""
        return list(self.state["servers"])

    @property
    def node(self) -> int:
        """The algorithm's node, in `task_system` and `traversal`."""
        return int(self.state["node"])

    @property
    def points(self) -> list[int]:
        """The points of the game's metric, if it is finite."""
        return legal.points(self.spec["game"])

    @property
    def adversary_state(self) -> Json:
        """The adversary's own position, under `adaptive_online`."""
        self._check_shown("adversary_state")
        return self.info["adversary_state"]

    def legal_requests(self) -> list[Any]:
        """The requests that may come next. ValueError says why, if they cannot be listed."""
        if self.over or not self.steps_left:
            return []
        game = self.spec["game"]
        return legal.requests(game, self._last_request() if game.get("access_graph") else None)

    def legal_actions(self, request: Any = None, seat: Seat = "algorithm") -> list[Json]:
        """The ways to serve `request`, or the one that is due, that evict or move no more than they must.

        `seat="adversary"` starts from the adversary's own position, under `adaptive_online`.
        """
        state = self.state if seat == "algorithm" else self.adversary_state
        return legal.actions(
            self.spec["game"], state, self._due_request() if request is None else request, seat
        )

    def legal_moves(self) -> list[Any]:
        """What an adversary's function may return next, in the form that the model takes."""
        if self.model == "diffuse":
            raise ValueError(
                "the moves of diffuse cannot be listed: any distribution of legal_requests() is one"
            )
        if self.model == "markov":
            return [] if self.over or not self.steps_left else [DRAW]
        requests = self.legal_requests()
        if self.model != "adaptive_online":
            return requests
        return [served(each, action) for each in requests for action in self.legal_actions(each, "adversary")]

    def _last_request(self) -> Any:
        """The latest request taken, which under lookahead may have no step yet."""
        return self.last["request"] if self.last else None

    def _due_request(self) -> Any:
        raise ValueError("no request is due; name the one to serve")

    def _check_shown(self, field: str) -> None:
        if field not in self.info:
            raise Withheld(f"match {self.id} does not show you `{field}` now")

    def _adopt(self, info: MatchInfo) -> None:
        self.info, self._own_step = info, info["step"]

    def _apply(self, step: Step) -> None:
        info, number = self.info, step["step"]
        info.pop("score", None)
        if "action" not in step:
            info.pop("state", None)
        elif "state" in info:
            info["state"] = advance(self.game["kind"], info["state"], step["request"], step["action"])
        if "serve" in step:
            self._apply_own(number, step["request"], step["serve"])
        for total in ("online", "offline", "adversary", "ratio"):
            if total in step:
                info[total] = step[total]
        info["served"], info["step"] = number, max(number, self.step)
        self.last = step

    def _apply_own(self, number: int, request: Any, serve: Json) -> None:
        if "adversary_state" in self.info and number > self._own_step:
            self.info["adversary_state"] = advance(self.game["kind"], self.adversary_state, request, serve)
            self._own_step = number
