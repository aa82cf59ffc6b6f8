"""What can go wrong."""

from .wire import Problem


class NemesisError(Exception):
    """The base of this package's exceptions."""


class Refused(NemesisError):
    """The server said no, and changed nothing."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.code = problem["code"]
        self.detail = problem["detail"]
        self.status = problem["status"]
        self.expected_step = problem.get("expected_step")
        self.retry_after = problem.get("retry_after")

    def __str__(self) -> str:
        return f"{self.code}: {self.detail}"


class Unreachable(NemesisError):
    """No answer came. The match is safe on the server, and can be resumed."""


class Withheld(NemesisError):
    """The match's model, or a running tournament, hides this for now."""


class RolledBack(NemesisError):
    """The server has lost the match's latest moves. The match now stands where the server has it."""


class MatchLost(NemesisError):
    """The server no longer has the match."""
