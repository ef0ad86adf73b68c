import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]


def run(*arguments, **environment):
    command = [sys.executable, "-W", "error", *arguments]
    return subprocess.check_output(command, cwd=ROOT, env=os.environ | environment, text=True).splitlines()


@pytest.fixture(scope="module")
def compiled():
    *answers, used_numba = run("-m", "tests.core.jit.history", NUMBA_DISABLE_JIT="0")
    assert used_numba == "True"
    return answers


def test_plain_python_gives_the_same_answers_without_numba(compiled):
    assert run("-m", "tests.core.jit.history", NUMBA_DISABLE_JIT="1") == [*compiled, "False"]


@pytest.mark.parametrize("calls", [12, 200])
def test_a_switch_to_compiled_code_at_any_call_changes_no_answer(compiled, calls):
    assert run("-m", "tests.core.jit.history", str(calls), NUMBA_DISABLE_JIT="0") == [*compiled, "True"]


def test_a_graph_that_grows_goes_over_to_compiled_code():
    script = """
import sys
from unittest import mock
from core import LiveGraph
from core.jit import policy
with mock.patch.object(policy, "is_cache_empty", lambda: True):
    policy.start_interpreted()
graph = LiveGraph(["1/2"], min_cut=False)
for size in (3, 200_000):
    graph.add_edges((n, n + 1) for n in range(0, size, 2))
    print("numba" in sys.modules, len(graph.clusters()))
"""
    assert run("-c", script, NUMBA_DISABLE_JIT="0") == ["False 2", "True 100000"]
