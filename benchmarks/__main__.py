"""Runs the benchmarks, and prints their figures as Markdown."""

import argparse
import importlib
import inspect
import os
import pkgutil
import platform
import time
from pathlib import Path

import benchmarks
import core.live_graph  # noqa: F401  (so that its kernels are there to compile)
from core.jit import compile_entries

_ONLY_IF_NAMED = "large"  # it needs far more memory than the others


def _parts() -> list[str]:
    """The modules that have a `run`, found without importing the peers that they need."""
    folder = Path(benchmarks.__file__).parent
    names = (module.name for module in pkgutil.iter_modules([str(folder)]) if module.name != "__main__")
    return sorted(name for name in names if "\ndef run(" in (folder / f"{name}.py").read_text())


def main() -> None:
    parts = _parts()
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument(
        "parts",
        nargs="*",
        metavar="PART",
        help=f"any of {', '.join(parts)}; by default all but {_ONLY_IF_NAMED}",
    )
    parser.add_argument(
        "--data", type=Path, default=os.environ.get("LIVECUT_TEST_DATA"), help="the public graphs"
    )
    parser.add_argument("--viecut", type=Path, help="VieCut's dynamic_mincut program")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {min(unknown)}; the parts are {', '.join(parts)}")
    chosen = options.parts or [part for part in parts if part != _ONLY_IF_NAMED]
    runs = [importlib.import_module(f"benchmarks.{part}").run for part in chosen]
    if options.data is None and any("data" in inspect.signature(run).parameters for run in runs):
        parser.error("name the folder of public graphs with --data or LIVECUT_TEST_DATA")

    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    compile_entries()
    start = time.monotonic()
    for run in runs:
        run(
            **{
                name: value
                for name, value in vars(options).items()
                if name in inspect.signature(run).parameters
            }
        )
    print(f"\nThe run took {(time.monotonic() - start) / 60:.0f} minutes.")


if __name__ == "__main__":
    main()
