"""Runs storms of faults, checks the recovery from each, and audits every match at the end."""

import argparse
import logging
import os
import shutil
import signal
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from random import Random

from nemesis_client import Client

from . import storm
from .audit import audit
from .cluster import Cluster
from .contests import Contests
from .faults import Faults
from .ledger import Ledger, log
from .node import ADMIN_TOKEN
from .players import Players
from .recovery import Recovery

_STORM_FAULTS = 60


def parse_flags() -> argparse.Namespace:
    built = os.environ.get("NEMESIS_BIN") or Path(__file__).resolve().parents[2] / "target/debug/nemesis"
    parser = argparse.ArgumentParser("scripts/chaos", description=__doc__)
    parser.add_argument(
        "--seed", type=int, default=1, help="fixes the faults and the bots' coins, not their timing"
    )
    parser.add_argument("--faults", type=int, default=1000, help="how many must hit (default: 1000)")
    parser.add_argument(
        "--clock", type=int, default=20, metavar="SECONDS", help="each seat's time (default: 20)"
    )
    parser.add_argument("--binary", type=Path, default=built, help="default: NEMESIS_BIN, or the debug build")
    parser.add_argument(
        "--logs",
        type=Path,
        metavar="FOLDER",
        help="keep the logs here; by default only a failed run's are kept",
    )
    parser.add_argument(
        "--only", nargs="+", metavar="FAULT", help="use just these faults, named as in the report"
    )
    parser.add_argument("--keep-going", action="store_true", help="go on after a failure, with new nodes")
    flags = parser.parse_args()
    if flags.faults < 1 or flags.clock < 1:
        parser.error("--faults and --clock must be at least 1")
    if not flags.binary.is_file():
        parser.error(f"there is no server at {flags.binary}; run `cargo build`, or name one with --binary")
    flags.binary = flags.binary.resolve()
    return flags


def play(flags: argparse.Namespace, cluster: Cluster, logs: Path, ledger: Ledger, hits: Counter[str]) -> None:
    cluster.start()
    contests = Contests(cluster, {"initial_ms": 1000 * flags.clock, "increment_ms": 500})
    players = Players(cluster, contests, flags.seed, ledger)
    recovery, faults = Recovery(cluster, players, ledger), Faults(cluster, ledger, players.resume)
    if flags.only:
        faults.keep_only(flags.only)
    players.start()
    number = 0
    while (left := flags.faults - hits.total()) > 0 and (flags.keep_going or not ledger.failures):
        random = Random(f"{flags.seed} {number}")
        hit = storm.run(faults, random, min(left, _STORM_FAULTS), number == 0, ledger)
        if not hit:
            raise RuntimeError("a whole storm found nothing to hit")
        hits.update(hit)
        number += 1
        seconds = recovery.check()
        cluster.reset_silent_connections()
        if seconds is None:
            for node in cluster.nodes:
                node.kill()
            cluster.await_nodes()
        outcome = "no recovery" if seconds is None else f"recovered in {seconds:.1f} s"
        log.info("storm %d: %s", number, outcome)
        print(f"{hits.total()} faults: {outcome}", flush=True)
        players.keep_busy()
    players.stop()
    audit(Client(cluster.nodes[0].url, ADMIN_TOKEN, patience=10), flags.binary, players.names, logs, ledger)
    for node in cluster.nodes:
        node.stop(signal.SIGTERM)


def report(ledger: Ledger, hits: Counter[str], seconds: float) -> None:
    print(f"\n{hits.total()} faults in {seconds:.0f} s")
    for name, count in [*sorted(hits.items()), *sorted(ledger.counts.items())]:
        print(f"{count:8} {name}")
    if ledger.least_clock_ms is not None:
        print(f"{ledger.least_clock_ms / 1000:8.1f} s was the least on a bot's clock")
    for kind, count in Counter(kind for kind, _ in ledger.failures).items():
        print(f"\nFAILED: {count} x {kind}")
        for detail in [detail for other, detail in ledger.failures if other == kind][:5]:
            print(f"  {detail}")


def main() -> int:
    flags, start = parse_flags(), time.monotonic()
    logs = flags.logs or Path(tempfile.mkdtemp(prefix="nemesis-chaos-"))
    logs.mkdir(parents=True, exist_ok=True)
    # In UTC, as the nodes' logs are.
    logging.Formatter.converter = time.gmtime
    logging.basicConfig(filename=logs / "chaos.log", level=logging.INFO, format="%(asctime)s %(message)s")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    ledger, hits = Ledger(), Counter[str]()
    cluster = Cluster(flags.binary, logs, flags.seed, ledger)
    with ledger.catching("harness"):
        play(flags, cluster, logs, ledger, hits)
    cluster.remove()
    report(ledger, hits, time.monotonic() - start)
    if ledger.failures or flags.logs:
        print(f"\nthe logs of seed {flags.seed} are in {logs}")
    else:
        shutil.rmtree(logs)
    return 1 if ledger.failures else 0


sys.exit(main())
