"""Imports run one way. Those inside functions and under TYPE_CHECKING count too."""

import ast
import graphlib
import re
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in ("app", "livecut", "core")
    for path in (ROOT / package).rglob("*.py")
}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = ".".join(path.relative_to(ROOT).parent.parts)
            module = resolve_name("." * node.level + (node.module or ""), package)
            names = (f"{module}.{alias.name}" for alias in node.names)
            yield from (name if name in FILES else module for name in names)


IMPORTS = {module: set(imported(path)) for module, path in FILES.items()}


def imports_of(package):
    return {
        name for module, names in IMPORTS.items() if f"{module}.".startswith(f"{package}.") for name in names
    }


def test_there_is_no_cycle():
    order = list(graphlib.TopologicalSorter(IMPORTS).static_order())
    assert order.index("core.levels.hierarchy") < order.index("core.live_graph")


@pytest.mark.parametrize(
    ("package", "forbidden"),
    [
        ("core", "app"),
        ("core", "livecut"),
        ("livecut", "app"),
        ("app.api", "app.demo"),
        ("app.sessions", "app.api"),
        ("app.store", "app.sessions"),
        ("core.model", "core.jit"),
        ("core.levels", "core.cut_clustering"),
        ("core.levels", "core.modularity"),
    ],
)
def test_imports_run_downwards(package, forbidden):
    assert imports_of(package)
    assert [name for name in imports_of(package) if f"{name}.".startswith(f"{forbidden}.")] == []


def test_the_engine_imports_itself_relatively_so_that_it_works_under_another_name():
    absolute = re.compile(r"^\s*(from|import) core\b", re.MULTILINE)
    assert [path for path in (ROOT / "core").rglob("*.py") if absolute.search(path.read_text())] == []


def test_the_checker_imports_only_the_standard_library():
    others = {
        name.partition(".")[0] for name in imports_of("core.verify") if not name.startswith("core.verify")
    }
    assert "fractions" in others
    assert others <= sys.stdlib_module_names
