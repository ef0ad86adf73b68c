import gzip
import json
import subprocess
import sys

import pytest

from core.formats import FormatError, ReadOptions, as_flags, read_graph
from tests.core.formats.support import read, refusal

SIZES = {
    "CollegeMsg.txt": (1899, 13838),
    "SFHH_conference.csv": (403, 9565),
    "wiki-Vote.txt": (7115, 100762),
    "foodweb-baydry.konect": (128, 2106),
    "chesapeake.mtx": (39, 170),
    "soc-sign-bitcoinotc.csv": (5881, 21492),
}


def test_public_files_load_without_options_or_names(data_dir, expected):
    sizes = {
        name: (known["vertices"], known["edges"]) for name, known in expected.items() if ".graph" in name
    }
    for name, size in (SIZES | sizes).items():
        report = read((data_dir / name).read_bytes()).report
        assert (report["vertices"], report["edges"]) == size, name
        assert json.loads(json.dumps(report)) == report
        assert read(data_dir / name).report["edges"] == size[1]


def test_public_files_with_negative_numbers(data_dir):
    refusal(data_dir / "LFAT5.mtx", "negative", 4)
    assert read(data_dir / "soc-sign-bitcoinotc.csv").report["ignored_columns"] == ["feature"]
    refusal(data_dir / "soc-sign-bitcoinotc.csv", "negative", 598, weight="feature")


def test_progress_rises_to_the_files_size():
    content, calls = b"alpha beta\n" * 200_000, []
    read(content, progress=lambda done, total: calls.append((done, total)))
    assert len(set(calls)) > 2
    assert calls == sorted(calls)
    assert calls[-1] == (len(content), len(content))


def test_limits():
    assert refusal(gzip.compress(b"a b\n" * 10**6), "max_bytes", max_bytes=10**6).code == "limit_exceeded"
    refusal("a b\nc d\n", "max_vertices", max_vertices=3)
    refusal("1 2\n3 4\n", "max_vertices", max_vertices=3)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"a b\n" * 100, mtime=0)[:-9], "gzip data"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old or encrypted Excel"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b"digraph g {\n a -> b\n}", "DOT"),
        (b"/* Created by igraph */\ngraph {\n  0;\n}", "DOT"),
        (b"nodedef>name VARCHAR,label VARCHAR\na,b\n", "GDF"),
    ],
)
def test_other_kinds_of_file_are_named(content, message):
    refusal(content, message)


def test_a_path_that_cannot_be_read(tmp_path):
    refusal(tmp_path / "missing", "cannot read")
    refusal(tmp_path, "cannot read")


@pytest.mark.parametrize(
    "options",
    [
        {"format": "csvv"},
        {"header": "yes"},
        {"skip_lines": -1},
        {"delimiter": "é"},
        {"precision": 19},
        {"wieght": "x"},
    ],
)
def test_bad_options_are_named(options):
    with pytest.raises(FormatError, match=next(iter(options))):
        read_graph(b"a b\n", **options)


@pytest.mark.parametrize("format", ["csv", "TSV", "edge-list", ".txt"])
def test_a_format_may_go_by_another_name(format):
    assert read("3 2\n2 3\n", format=format).report["format"] == "edges"


def test_options_as_flags():
    assert as_flags("set `date_order=dmy` or `header=true`") == "set --date-order dmy or --header"


def test_options_load_nothing_heavy():
    code = f"import sys; from core.formats import {ReadOptions.__name__}; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
