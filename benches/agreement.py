"""The misses of the paging policies beside libCacheSim's, on traces with loops and scans."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from offline import COUNTERPARTS, our_run, peer_run, write_trace, zipf
from rig import Programs, Row

REQUESTS = 100_000


def traces(k: int) -> dict[str, Any]:
    time, popular = np.arange(REQUESTS), zipf(REQUESTS, 10 * k)
    coin = np.random.default_rng(2).random(REQUESTS) < 0.5
    return {
        "a loop over 1.1k pages": time % (11 * k // 10),
        "a loop over 2k pages": time % (2 * k),
        "Zipf with scans": np.where(time % (5 * k) < 3 * k, popular, 10 * k + time),
        "Zipf mixed with a loop": np.where(coin, popular, 10 * k + time // 2 % (3 * k // 2)),
    }


def agreement(programs: Programs) -> Iterator[Row]:
    path = programs.folder / "agreement.oracleGeneral.bin"
    for k in (100, 101, 1000):
        for trace, ids in traces(k).items():
            write_trace(path, ids)
            gaps = []
            for name, policy in COUNTERPARTS.items():
                ours = our_run(programs, name, path, k, runs=1)[1]["online"]
                peer = round(peer_run(policy, path, k)[1] * REQUESTS)
                gaps.append(f"`{name}` {'equal' if ours == peer else f'{ours / peer - 1:+.2%}'}")
            yield Row(f"misses beside libCacheSim's, k = {k:,}: {trace}", ", ".join(gaps))
