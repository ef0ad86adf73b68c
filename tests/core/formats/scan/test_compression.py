import bz2
import gzip
import io
import lzma
import random
import zipfile

import pytest

from core.formats import FormatError
from tests.core.formats.support import edges, graph, notes, read, refusal

CONTENT = b"source,target,weight\na,b,2\nb,c,3\n"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return file.getvalue()


PACK = {
    "gzip": lambda content: gzip.compress(content, mtime=0),
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "zip": lambda content: zipped({"edges.csv": content}),
}


@pytest.mark.parametrize("compression", PACK)
def test_a_compressed_file(compression):
    content = PACK[compression](CONTENT)
    assert edges(content) == graph("ab2", "bc3")
    assert read(content).report["compression"] == compression
    refusal(content[:-9], f"{compression} data is damaged or cut short")
    refusal(PACK[compression](gzip.compress(content)), "compressed twice")


@pytest.mark.parametrize("compression", PACK)
@pytest.mark.parametrize("options", [{}, {"encoding": "ascii"}])
def test_the_size_is_checked_before_any_row_is_read(compression, options):
    content = PACK[compression](b"a b -1\n" + b"a b 1\n" * 200_000)
    assert refusal(content, "more than 1000000 bytes", max_bytes=10**6, **options).limit == "max_bytes"


@pytest.mark.parametrize("compression", PACK)
def test_damage_anywhere_is_refused_or_harmless(compression):
    rng = random.Random(0)
    refused = 0
    for _ in range(300):
        content = bytearray(PACK[compression](CONTENT))
        content[rng.randrange(10, len(content))] = rng.randrange(256)
        try:
            assert edges(bytes(content)) == graph("ab2", "bc3")
        except FormatError:
            refused += 1
    assert refused


def test_the_name_inside_counts():
    assert edges(bz2.compress(b"a b c\nb c\n"), name="x.adjlist.bz2") == graph("ab", "ac", "bc")
    assert edges(zipped({"x.adjlist": "a b c\nb c\n"}), name="x.zip") == graph("ab", "ac", "bc")


def test_what_lies_beside_the_graph_in_an_archive():
    content = zipped({"d/": "", "d/x.csv": CONTENT, "__MACOSX/d/._x.csv": "\0", "d/readme.html": "<html>"})
    assert edges(content) == graph("ab2", "bc3")
    assert "not 'd/readme.html'" in notes(content)
    refusal(zipped({"nodes.csv": "a\n", "edges.csv": CONTENT}), "but has 'nodes.csv', 'edges.csv'")
    refusal(zipped({}), "has no graph")
    refusal(zipped({"x.csv": CONTENT}, zipfile.ZIP_BZIP2), "another method")
    refusal(zipped({"mimetype": "", "content.xml": ""}), "OpenDocument")
