"""A storm is a run of faults that overlap. The seed fixes their kinds, order and lengths."""

import threading
import time
from collections.abc import Callable
from random import Random

from .faults import Faults
from .ledger import Ledger, log

Fault = Callable[[Random], bool]

#: The mean of the seconds from one fault's start to the next.
_GAP = 0.28
#: How long a fault that finds nothing to hit tries again.
_RETRY_SECONDS = 2


def run(faults: Faults, random: Random, count: int, every_kind: bool, ledger: Ledger) -> list[str]:
    """Returns, once they have ended, the names of the faults that hit something: `count`, as a rule."""
    hits: list[str] = []
    misses: list[Fault] = []

    def inject(fault: Fault, random: Random) -> None:
        deadline = time.monotonic() + _RETRY_SECONDS
        with ledger.catching("harness"):
            while (start := time.monotonic()) < deadline:
                if fault(random):
                    hits.append(fault.__name__)
                    log.info("fault %s ended after %.1f s", fault.__name__, time.monotonic() - start)
                    return
                time.sleep(0.1)
            misses.append(fault)

    threads: list[threading.Thread] = []
    for fault in _plan(faults, random, count, every_kind):
        # A spare takes the place of each fault that missed.
        while len(threads) - len(misses) >= count and any(thread.is_alive() for thread in threads):
            time.sleep(0.05)
        if len(threads) - len(misses) >= count:
            break
        threads.append(threading.Thread(target=inject, args=[fault, Random(random.random())], daemon=True))
        threads[-1].start()
        time.sleep(random.uniform(0, 2 * _GAP))
    for thread in threads:
        thread.join()
    return hits


def _plan(faults: Faults, random: Random, count: int, every_kind: bool) -> list[Fault]:
    """`count` faults, and then spares."""
    # Most storms leave kinds out, since one fault can hide another: a kill ends a node's hang.
    kinds = [kind for kind in faults.kinds if every_kind or random.random() < 0.6] or list(faults.kinds)
    chosen = kinds[:count] if every_kind else []
    chosen += random.choices(kinds, [faults.kinds[kind] for kind in kinds], k=count - len(chosen))
    # Slow faults start early, so that others fall within them.
    slow = (faults.partition_node, faults.fail_over)
    chosen.sort(key=lambda kind: random.uniform(0, 0.6 if kind in slow else 1))
    quick = [kind for kind in kinds if kind not in slow] or kinds
    return chosen + random.choices(quick, [faults.kinds[kind] for kind in quick], k=count)
