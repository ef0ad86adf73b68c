import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
MODULE = """
from core.jit import entry

@entry
def double(number: int) -> int:
    return 2 * number
"""
CALL = """
import sample
from core.jit.compiler import _dispatcher_of
statistics = _dispatcher_of(sample.double.__wrapped__).stats
print(sample.double(21), "loaded" if statistics.cache_hits else "compiled")
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "sample.py").write_text(MODULE)
    environment = os.environ | {"LIVECUT_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(ROOT)}

    def run():
        command = [sys.executable, "-W", "error", "-c", CALL]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).strip()

    return run


def test_an_empty_or_cut_short_file_is_compiled_again_and_replaced(run, tmp_path):
    assert run() == "42 compiled"
    for suffix in ("nbi", "nbc"):
        for share in (0, 0.5):
            (file,) = tmp_path.glob(f"cache/*/*.{suffix}")
            whole = file.read_bytes()
            file.write_bytes(whole[: int(share * len(whole))])
            assert run() == "42 compiled"
    assert run() == "42 loaded"


def test_a_cache_that_cannot_be_written_only_costs_time(run, tmp_path):
    (tmp_path / "cache").write_text("a file where the folder should be")
    assert run() == "42 compiled"
