"""The parts of `nemesis_client` that need no server. The other files here are links to its source.

Where that package is installed too, its own `STOP`, `Batch` and exceptions are used, so that a bot
may import them from either.
"""

import sys
from importlib import import_module
from importlib.util import find_spec

if find_spec("nemesis_client"):
    for _name in ("errors", "moves"):
        sys.modules[f"{__name__}.{_name}"] = import_module(f"nemesis_client.{_name}")
