"""Runs the benchmarks named on the command line, or all, and prints a Markdown table."""

import argparse
import resource
import tempfile
from pathlib import Path

import agreement
import attack
import history
import in_process
import neighbours
import offline
import rig
import sockets
import storage

BENCHMARKS = {
    "paging": offline.paging,
    "agreement": agreement.agreement,
    "work_function": offline.work_function,
    "attack": attack.attack,
    "python": in_process.python,
    "throughput": sockets.throughput,
    "pipelining": sockets.pipelining,
    "storage": storage.storage,
    "idle": sockets.idle,
    "growth": history.growth,
    "isolation": neighbours.isolation,
    "fairness": neighbours.fairness,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        parser.error(f"unknown benchmark {min(unknown)}; valid ones: {', '.join(BENCHMARKS)}")
    # The load generator holds 10,000 sockets.
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    with tempfile.TemporaryDirectory() as folder:
        programs = rig.build(Path(folder))
        print("| work | measured |\n|---|---|")
        for name in names:
            for row in BENCHMARKS[name](programs):
                print(f"| {row.work} | {row.measured} |", flush=True)


if __name__ == "__main__":
    main()
