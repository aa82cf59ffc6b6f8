"""The `nemesis` command."""

import signal
import sys

from ._native import run


def main() -> int:
    # Python's own handler of Ctrl-C would run only once the command had ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return 0 if run(["nemesis", *sys.argv[1:]]) else 1


if __name__ == "__main__":
    sys.exit(main())
