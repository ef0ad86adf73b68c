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
CHAIN = """
import numpy as np
from core.jit import entry, kernel

@kernel
def total(count: int) -> int:
    return np.arange(count).sum()

@kernel
def total_again(count: int) -> int:
    return total(count)

@entry
def once(count: int) -> int:
    return total_again(count)

@entry
def twice(count: int) -> int:
    return total(count) + total_again(count)
"""
CALL_CHAIN = """
import chain
from core.jit.compiler import _dispatcher_of
result = chain.{}(4)
callee = _dispatcher_of(chain.total.__wrapped__)
[saved] = callee.overloads.values()
has_code = any(saved.library.get_defined_functions())
print(result, "loaded" if callee.stats.cache_hits else "compiled", has_code)
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "sample.py").write_text(MODULE)
    environment = os.environ | {"LIVECUT_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(ROOT)}

    def run(script=CALL):
        command = [sys.executable, "-W", "error", "-c", script]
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


def test_only_a_run_that_has_to_compile_says_so(run, capfd):
    for times in (1, 0):
        run("import sample; sample.double(1); sample.double(2)")
        assert capfd.readouterr().err.count("livecut is compiling") == times


def test_a_kernel_is_saved_without_machine_code_and_a_later_entry_links_it(run, tmp_path):
    (tmp_path / "chain.py").write_text(CHAIN)
    assert run(CALL_CHAIN.format("once")) == "6 compiled False"
    assert run(CALL_CHAIN.format("twice")) == "12 loaded False"
