"""When to try again, and when to give up."""

import logging
import random
import time

from .errors import Refused, Unreachable

log = logging.getLogger("nemesis_client")

_FIRST_PAUSE, _LONGEST_PAUSE = 0.05, 2.0


class Retry:
    """One run of failures, which may last `retry_timeout` seconds."""

    def __init__(self, url: str, retry_timeout: float) -> None:
        self._url, self._retry_timeout = url, retry_timeout
        self.reset()

    def reset(self) -> None:
        self._deadline: float | None = None
        self._pause = _FIRST_PAUSE

    def wait(self, cause: Exception) -> None:
        """Sleeps until the next try, or raises if that is of no use."""
        now, why = time.monotonic(), str(cause) or type(cause).__name__
        if self._deadline is None:
            self._deadline = now + self._retry_timeout
            if self._retry_timeout and not (isinstance(cause, Refused) and cause.retry_after is None):
                log.warning("%s: %s; trying again for up to %g s", self._url, why, self._retry_timeout)
        left = self._deadline - now
        # The spread keeps a class's bots from all coming back at once.
        pause = min(self._pause * random.uniform(0.5, 1), left)
        if isinstance(cause, Refused):
            if cause.retry_after is None or cause.retry_after >= left:
                raise cause
            pause = max(pause, cause.retry_after)
        elif left <= 0:
            raise Unreachable(f"gave up on {self._url} after {self._retry_timeout:g} s: {why}") from cause
        self._pause = min(2 * self._pause, _LONGEST_PAUSE)
        time.sleep(pause)
