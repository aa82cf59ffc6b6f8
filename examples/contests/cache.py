"""Caches that guess when each page will be back, and evict the one that can wait longest for its cost.

python examples/contests/cache.py cache-mixture
"""

from collections import Counter, defaultdict, deque
from typing import Any

from series import main

from nemesis_client import Match

Turn = dict[str, Any]


class Cache:
    """Serves requests. A subclass learns from them, and says what a page is worth."""

    def __init__(self, match: Match) -> None:
        self.size: int = match.game["k"]
        self.weights: list[float] | None = match.game.get("weights")

    def __call__(self, match: Match, turn: Turn) -> dict[str, list[int]]:
        page = turn["request"]
        self.learn(page)
        if page in match.cache or len(match.cache) < self.size:
            return {"evicted": []}
        return {"evicted": [min(match.cache, key=self.saving)]}

    def saving(self, page: int) -> float:
        return self.worth(page) * (self.weights[page] if self.weights else 1)

    def learn(self, page: int) -> None:
        raise NotImplementedError

    def worth(self, page: int) -> float:
        raise NotImplementedError


class Rhythm(Cache):
    """Expects a page back after its usual gap, and a page that continues a scan never."""

    def __init__(self, match: Match) -> None:
        super().__init__(match)
        self.now = 0
        self.times: dict[int, deque[int]] = defaultdict(lambda: deque(maxlen=5))

    def learn(self, page: int) -> None:
        self.now += 1
        self.times[page].append(self.now)

    def worth(self, page: int) -> float:
        times, before = self.times[page], self.times.get(page - 1)
        if before and 0 < times[-1] - before[-1] < 30 and (len(times) == 1 or times[-1] - times[-2] > 200):
            return 0
        age = self.now - times[-1]
        if len(times) == 1:
            return 1 / (10 * self.size + age)
        gap = (times[-1] - times[0]) / (len(times) - 1)
        overdue = age > 1.5 * gap
        return 1 / (2 * age if overdue else gap - age / 2)


class Followers(Cache):
    """Counts which pages soon follow which, and keeps those that tend to follow the latest."""

    SOON = 12

    def __init__(self, match: Match) -> None:
        super().__init__(match)
        self.recent: deque[int] = deque(maxlen=self.SOON)
        self.follows: dict[int, Counter[int]] = defaultdict(Counter)

    def learn(self, page: int) -> None:
        for earlier in self.recent:
            self.follows[earlier][page] += 1
        self.recent.append(page)

    def worth(self, page: int) -> float:
        return self.follows[self.recent[-1]][page]


if __name__ == "__main__":
    main({"cache-mixture": Rhythm, "weighted-cache": Rhythm, "cache-hidden-chain": Followers})
