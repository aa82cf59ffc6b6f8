"""An adversary that spends part of its clock on `nemesis attack`, which has to be on the PATH.

python examples/contests/search.py drawn-servers
"""

import json
import subprocess
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from series import main

from nemesis_client import STOP, Batch, Match

SECONDS = 1


def search(match: Match) -> Callable[[Match], object]:
    with TemporaryDirectory() as folder:
        spec, found = Path(folder, "spec.json"), Path(folder, "found.jsonl")
        spec.write_text(json.dumps(match.spec))
        flags = [f"--min-offline={match.info['min_offline']}", f"--seconds={SECONDS}", "--threads=1"]
        command = ["nemesis", "attack", f"--spec={spec}", f"--output={found}", *flags]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        requests = [json.loads(line) for line in found.read_text().splitlines()]
    return lambda match: Batch(requests[match.step :]) if match.step < len(requests) else STOP


if __name__ == "__main__":
    main({"drawn-servers": search, "drawn-weights": search})
