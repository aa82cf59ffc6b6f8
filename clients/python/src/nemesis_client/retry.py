"""How long to wait, when to try again, and when to give up."""

import logging
import random
import time
from collections.abc import Callable

from .errors import Refused, Unreachable

log = logging.getLogger("nemesis_client")

#: The seconds left on the player's clock, or None where no clock runs.
TimeLeft = Callable[[], float | None]

_FIRST_PAUSE, _LONGEST_PAUSE = 0.05, 2.0
#: One silent connection may cost this share of the time left.
CLOCK_SHARE = 0.25
_SHORTEST_TIMEOUT = 0.25
# After so many time-outs in a row the server is likely slow, so each further one is twice as long.
_SHORT_TRIES = 3


class Retry:
    """One run of failures, which may last `retry_timeout` seconds."""

    def __init__(self, url: str, timeout: float, retry_timeout: float, time_left: TimeLeft) -> None:
        self._url, self._timeout, self._retry_timeout = url, timeout, retry_timeout
        self._time_left = time_left
        self.reset()

    def reset(self) -> None:
        self._deadline: float | None = None
        self._pause = _FIRST_PAUSE
        self._timeouts = 0

    @property
    def timeout(self) -> float:
        """The seconds of silence after which this try has failed."""
        return min(
            self._timeout, self._affordable() * 2.0 ** min(32, max(0, self._timeouts + 1 - _SHORT_TRIES))
        )

    def wait(self, cause: Exception) -> None:
        """Sleeps until the next try, or raises if that is of no use."""
        now, why = time.monotonic(), str(cause) or type(cause).__name__
        if self._deadline is None:
            self._deadline = now + self._retry_timeout
            if self._retry_timeout and not (isinstance(cause, Refused) and cause.retry_after is None):
                log.warning("%s: %s; trying again for up to %g s", self._url, why, self._retry_timeout)
        left = self._deadline - now
        # The spread keeps a class's bots from all coming back at once.
        pause = min(min(self._pause, self._affordable()) * random.uniform(0.5, 1), left)
        if isinstance(cause, Refused):
            if cause.retry_after is None or cause.retry_after >= left:
                raise cause
            pause = max(pause, cause.retry_after)
        elif left <= 0:
            raise Unreachable(f"gave up on {self._url} after {self._retry_timeout:g} s: {why}") from cause
        self._pause = min(2 * self._pause, _LONGEST_PAUSE)
        self._timeouts += isinstance(cause, TimeoutError)
        time.sleep(pause)

    def _affordable(self) -> float:
        left = self._time_left()
        return float("inf") if left is None else max(_SHORTEST_TIMEOUT, CLOCK_SHARE * left)
