"""Starts the `livecut` command, also where `PYTHONPATH` or the working folder has an `app` or a `core`."""

import gc
import importlib
import os
import sys

from livecut import siblings

_OBJECTS_PER_COLLECTION = 100_000  # imports make many objects, and next to no garbage


def main() -> int:
    """Run the command, and return its exit status."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or NumPy starts a thread per core, for no use here
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    for name in ("core", "app"):
        if not siblings.is_ours(name):
            siblings.load(name, name)
    status = importlib.import_module("app.cli").main()
    gc.freeze()  # or Python's exit would search all modules for garbage, a tenth of a short command's time
    return status


if __name__ == "__main__":
    sys.exit(main())
