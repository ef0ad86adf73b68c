"""Any bytes give a graph or a `FormatError`, and the same wherever a chunk ends."""

import json
import random
from typing import get_args

import pytest

from core.formats import FormatError
from core.formats.options import Format
from core.formats.scan import source
from core.model.values import parse_vertex
from tests.core.formats.readers.test_adjacency import MATRIX, SIF
from tests.core.formats.readers.test_edge_list import SAVED
from tests.core.formats.readers.test_json_graph import ADD
from tests.core.formats.readers.test_markup import GEXF, GML, GRAPHML
from tests.core.formats.readers.test_pajek import VERTICES
from tests.core.formats.support import edges_of, read

SEEDS = [
    *(
        SAVED[kind]
        for kind in ("title", "quotes", "networkx", "thousands points", "no header", "utf-16", "gzip")
    ),
    "from to date\r\na b 31/01/2024 10:00\r\nb c 1 Feb 2024\r\n",
    "% sym positive\n1 2 1 1082040961\n2 3 2.5 1082040962\n",
    "3 2 011 2\n1 1 2 5 3 7\n1 1 1 5\n1 1 1 7\n",
    "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1.5\n2 3 2\n",
    "%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n",
    VERTICES + "*Edges\n1 2 3\n*Arcslist\n1 2 3\n*Matrix\n" + "0 1 0 1\n" * 4,
    GML.replace("\n", "\r\n"),
    GEXF,
    GRAPHML.format("UTF-8"),
    ADD + '{"op": "set_edge", "u": "\\ud83d\\ude00", "v": "b", "weight": 2e3}\r\n',
    '{"nodes": [{"name": "a"}, {"id": "b"}],\r\n"n": -12.5e3,'
    ' "links": [{"source": 0, "target": 1, "value": 2}]}',
    SIF,
    MATRIX,
    ",a,b,c,Total\na,NA,TRUE,,1\nb,x,-,0,1\nc,0,0,,0\nTotal,1,1,0,2\n",
    "0 1 0 0 2\n1 0 3 0 0\n0 3 0 1 0\n0 0 1 0 1\n2 0 0 1 0\n",
    "a: b, c\nb: c\nc:\n",
    "node,neighbours\na,\"['b', 'c']\"\nb,[]\n",
    "1 2 3 4\n2 1 3\n3 1 2 4\n4 1 3\n",
    "_id,name,_start,_end,weight\n0,a,,,\n1,b,,,\n,,0,1,2\n",
    ",0,1,2\n0,a,b,{'weight': 2}\n1,b,c,\"{'weight': 3, 'km': 1}\"\n",
    "from,to,time\na,b,2024-01-31 16:04 Europe/Berlin\nb,c,31 Jan 2024 10:04 EST\n",
    "SUID,interaction,name\n----,--,--\n1,pp,a (pp) b\n2,pd,b (pd) c\n(2 rows)\n",
    '// note\n{"from": {"0": "a", "1": "b"}, "to": {"0": "b", "1": "c"}}',
    '{"columns": ["from", "to"], "data": [["a", "b"], ["b", "c"]], "index": {"nodes": {"a": {}}}}',
    "id,gene1,gene2,time\n1,Dvo\u0159ák,b,20240131\n2,b,c,20240201\n".encode("cp1250"),
]
PIECES = [
    *(bytes([byte]) for byte in b"\0\t\n\r \"#%&'*,-.019:;<>[\\]e{}\xa0\xc2\xff"),
    *(
        b"9" * 30,
        b"1e999",
        b"null",
        b"[]",
        b"{}",
        b'""',
        b"\\u0000",
        b"\\udc00",
        b"&#0;",
        b"&#55296;",
        "²".encode(),
    ),
]
OPTIONS = {
    "format": get_args(Format),
    "header": [True, False],
    "skip_lines": [0, 1, 9],
    "delimiter": ["space", "tab", "comma", "'"],
    "quote": ["single", "none"],
    "source": ["2", "to"],
    "weight": ["none", "1", "4", "value"],
    "time": ["none", "3"],
    "label": ["none", "name"],
    "duplicates": ["max", "first"],
    "negative": ["drop", "abs"],
    "time_unit": ["ns", "excel"],
    "time_zone": ["Asia/Tokyo"],
    "need_times": [False],
    "precision": [0, 18],
}


def mutated(rng, content):
    data = bytearray(content.encode() if isinstance(content, str) else content)
    for _ in range(rng.choice([0, 1, 1, 2, 4])):
        at, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        piece = rng.choice(
            [b"", rng.choice(PIECES), rng.choice(PIECES), data[other : other + rng.randrange(20)]]
        )
        data[at : at + rng.choice([0, 0, 1, 1, 3, 10, 1000])] = piece
    return bytes(data), {name: rng.choice(values) for name, values in OPTIONS.items() if rng.random() < 0.06}


def outcome(content, options):
    try:
        result = read(content, max_vertices=10_000, **options)
    except FormatError as error:
        assert str(error).encode()
        return None
    table = result.table
    assert sorted({parse_vertex(name) for name in table.names}) == sorted(table.names)
    assert (table.weights >= 0).all()
    assert result.times is None or len(result.times) == len(table.us)
    assert len(edges_of(table)) == result.report["edges"]
    assert json.dumps(result.report, ensure_ascii=False).encode()
    return table.names, edges_of(table), result.events, result.event_lines


@pytest.mark.parametrize("seed", range(len(SEEDS)))
def test_mutated_files(seed):
    rng = random.Random(seed)
    assert {outcome(*mutated(rng, SEEDS[seed])) is None for _ in range(100)} == {True, False}


@pytest.mark.parametrize("seed", range(len(SEEDS)))
@pytest.mark.parametrize("size", [5, 16])
def test_chunk_ends_change_nothing(monkeypatch, seed, size):
    whole = outcome(SEEDS[seed], {})
    monkeypatch.setattr(source, "CHUNK", size)
    assert whole is not None
    assert outcome(SEEDS[seed], {}) == whole
