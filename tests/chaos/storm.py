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


def run(faults: Faults, random: Random, count: int, every_kind: bool, ledger: Ledger) -> list[str]:
    """Returns, once they have ended, the names of `count` faults that hit something."""
    hits: list[str] = []

    def inject(fault: Fault, random: Random) -> None:
        with ledger.catching("harness"):
            # One that finds nothing to hit tries again, and then gives way to one that always does.
            for kind in (fault, fault, fault, *[faults.stall_clients] * 20):
                start = time.monotonic()
                if kind(random):
                    hits.append(kind.__name__)
                    log.info("fault %s ended after %.1f s", kind.__name__, time.monotonic() - start)
                    return
                time.sleep(0.2)

    threads = []
    for fault in _plan(faults, random, count, every_kind):
        threads.append(threading.Thread(target=inject, args=[fault, Random(random.random())], daemon=True))
        threads[-1].start()
        time.sleep(random.uniform(0, 2 * _GAP))
    for thread in threads:
        thread.join()
    return hits


def _plan(faults: Faults, random: Random, count: int, every_kind: bool) -> list[Fault]:
    """Most storms leave kinds out, since one fault can hide another: a kill ends a node's hang."""
    kinds = [
        kind for kind in faults.kinds if every_kind or kind == faults.reset_client or random.random() < 0.6
    ]
    chosen = kinds[:count] if every_kind else []
    chosen += random.choices(kinds, [faults.kinds[kind] for kind in kinds], k=count - len(chosen))
    # Slow faults start early, so that others fall within them.
    slow = (faults.partition_node, faults.fail_over)
    return sorted(chosen, key=lambda kind: random.uniform(0, 0.6 if kind in slow else 1))
