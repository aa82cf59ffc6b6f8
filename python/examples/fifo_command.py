"""FIFO as a program for `nemesis simulate --algorithm-command`. It needs nothing installed."""

import json
import sys

k = 0
cache: dict[int, None] = {}
for line in sys.stdin:
    turn = json.loads(line)
    if "spec" in turn:
        k = turn["spec"]["game"]["k"]
    evicted = []
    if turn["request"] not in cache and len(cache) == k:
        evicted.append(next(iter(cache)))
        del cache[evicted[0]]
    cache[turn["request"]] = None
    print(json.dumps({"type": "action", "step": turn["step"], "action": {"evicted": evicted}}), flush=True)
