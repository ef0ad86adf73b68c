"""Starts the `livecut` command, also where `PYTHONPATH` or the working folder has an `app` or a `core`."""

import gc
import importlib
import sys

from livecut import siblings


def main() -> int:
    """Run the command, and return its exit status."""
    for name in ("core", "app"):
        if not siblings.is_ours(name):
            siblings.load(name, name)
    status = importlib.import_module("app.cli").main()
    gc.freeze()  # or Python's exit would search all modules for garbage, a tenth of a short command's time
    return status


if __name__ == "__main__":
    sys.exit(main())
