"""The package, installed from its wheel, beside a user's own `app.py` and `core/`."""

import os
import pickle
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import livecut

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True
    )
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture
def run(site, tmp_path):
    (tmp_path / "core").mkdir()
    (tmp_path / "core" / "__init__.py").write_text("MINE = True\n")
    (tmp_path / "app.py").write_text("raise SystemExit('the wrong app')\n")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([".", str(site)])}

    def run(*arguments):
        return subprocess.check_output([sys.executable, *arguments], cwd=tmp_path, env=environment, text=True)

    return run


def test_the_wheel_is_typed_and_has_the_command(site):
    assert (site / "livecut" / "py.typed").exists()
    (points,) = site.glob(f"livecut-{livecut.__version__}.dist-info/entry_points.txt")
    assert "livecut = livecut.__main__:main" in points.read_text()


def test_the_library_leaves_the_users_modules_alone_and_shares_the_kernel_cache(run, site, tmp_path):
    from app.runtime.kernels import load_kernels

    expected = livecut.cluster([(n, n + 1) for n in range(3000)], alpha=0.01)
    load_kernels()
    script = """
import pickle, sys, livecut
found = livecut.cluster([(n, n + 1) for n in range(3000)], alpha=0.01)
pickle.dump(found, open("found", "wb"))
import core
dispatchers = sys.modules["_livecut_engine.jit.compiler"]._dispatchers.values()
print(livecut.__file__, core.MINE, "app" in sys.modules, any(each.stats.cache_misses for each in dispatchers))
"""
    assert run("-c", script).split() == [str(site / "livecut" / "__init__.py"), "True", "False", "False"]
    found = pickle.loads((tmp_path / "found").read_bytes())
    assert found == expected
    assert found.verify()


def test_the_command_finds_its_own_packages(run, tmp_path):
    (tmp_path / "edges.txt").write_text("a b\n")
    assert run("-m", "livecut", "cluster", "edges.txt", "--alpha", "0.5") == "vertex,cluster_0.5\na,1\nb,1\n"


def test_what_is_imported(run, server):
    script = f"""
import os, sys, livecut
print(*sys.modules)
with livecut.connect({server!r}, "light") as remote:
    remote.create().add_edges([(1, 2, 0.5)])
    remote.clustering().verify()
print(*sys.modules)
os.environ["LIVECUT_CACHE_DIR"] = "empty"
livecut.cluster([(1, 2)]).verify()
livecut.cluster([(1, 2)], method="cut").verify()
livecut.min_cut([(1, 2)])
print(*sys.modules)
"""
    at_first, with_client, with_engine = (set(line.split()) for line in run("-c", script).splitlines())
    assert not at_first & {"numpy", "httpx"}
    assert "httpx" in with_client
    assert not with_engine & {"numba", "scipy", "pandas", "networkx", "igraph", "app", "core"}
