import os
import subprocess
import sys
from pathlib import Path

import pytest

from core.jit.cache_folder import is_cache_empty

ROOT = Path(__file__).parents[3]
SCRIPT = """
from unittest import mock
from core.jit import entry, translation

@entry
def scaled(number: int) -> int:
    return number * {factor}

with mock.patch.object(translation, "translate", wraps=translation.translate) as translate:
    print(scaled(7), "translated" if translate.called else "loaded")
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.setenv("LIVECUT_CACHE_DIR", str(tmp_path / "cache"))

    def run(factor):
        script = tmp_path / "script.py"
        script.write_text(SCRIPT.format(factor=factor))
        environment = os.environ | {"NUMBA_DISABLE_JIT": "1", "PYTHONPATH": str(ROOT)}
        return subprocess.check_output([sys.executable, script], env=environment, text=True).strip()

    return run


def test_a_translation_is_kept_until_its_kernel_is_edited(run):
    assert [run(2), run(2), run(2.0)] == ["14 translated", "14 loaded", "14.0 translated"]
    assert is_cache_empty()


@pytest.mark.parametrize("length", [0, 4, -1])
def test_a_damaged_translation_is_made_again(run, tmp_path, length):
    run(2)
    [file] = (tmp_path / "cache").rglob("*.scaled")
    file.write_bytes(file.read_bytes()[:length])
    assert [run(2), run(2)] == ["14 translated", "14 loaded"]


def test_kernels_run_where_no_translation_can_be_saved(run, tmp_path):
    (tmp_path / "cache").touch()
    assert [run(2), run(2)] == ["14 translated"] * 2
