"""What a bot knows of a match."""

from typing import Any

from .errors import Withheld
from .mirror import advance
from .wire import Clock, Json, MatchInfo, Step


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
    def adversary_state(self) -> Json:
        """The adversary's own position, under `adaptive_online`."""
        self._check_shown("adversary_state")
        return self.info["adversary_state"]

    def _check_shown(self, field: str) -> None:
        if field not in self.info:
            raise Withheld(f"match {self.id} does not show you `{field}` now")

    def _adopt(self, info: MatchInfo) -> None:
        self.info, self._own_step = info, info["step"]

    def _apply(self, step: Step) -> None:
        info, number = self.info, step["step"]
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
