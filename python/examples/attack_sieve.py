"""Finds a sequence on which libCacheSim's own SIEVE misses hundreds of times as often as the optimum.

It needs `pip install libcachesim`. That library's caches cannot be copied, so the search restarts them.
"""

import libcachesim

from nemesis_arena import Pager, attack

K = 8


def new_cache(size: int) -> libcachesim.Sieve:
    # The default hash table has 2^24 entries, which would make each restart slow.
    return libcachesim.Sieve(cache_size=size, hashpower=6)


def request(page: int) -> libcachesim.Request:
    return libcachesim.Request(obj_id=page, obj_size=1)


class Sieve(Pager):
    def __init__(self) -> None:
        self.cache = new_cache(self.k)

    def hit(self, page: int) -> None:
        self.cache.get(request(page))

    def evict(self, page: int) -> int:
        # This only names the victim. The `get` in `load` evicts it.
        return int(self.cache.to_evict(request(page)).obj_id)

    def load(self, page: int) -> None:
        self.cache.get(request(page))


found = attack({"kind": "paging", "k": K}, algorithm=Sieve, steps=10_000, target=200, seconds=60)

# The count comes from the library alone.
cache = new_cache(K)
misses = sum(not cache.get(request(page)) for page in found.requests)
print(f"SIEVE missed {misses} times and the optimum {found.offline}: ratio {misses / found.offline:.0f}")
