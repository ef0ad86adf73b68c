import io
import sys
from decimal import Decimal

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from tests.core.formats.support import edges, graph, notes, read, refusal


def saved(**columns):
    pq.write_table(pa.table(columns), file := io.BytesIO(), row_group_size=50_000)
    return file.getvalue()


def test_columns_of_every_kind():
    content = saved(
        blob=[b"\xff", b"\xfe"],
        source=pa.array(["007", "NA"]).dictionary_encode(),
        target=[7, 8],
        tags=[["x"], None],
        r=[{"weight": Decimal("0.25")}, {"weight": None}],
        time=pd.to_datetime(["1970-01-02 01:00", "1970-01-02 01:00:01"], format="ISO8601").tz_localize(
            "Europe/Paris"
        ),
    )
    result = read(content)
    assert edges(content) == graph(("007", 7, 0.25), ("NA", 8))
    assert (result.report["format"], result.times.tolist()) == ("parquet", [86400, 86401])
    assert "not used: 'blob', 'tags'" in notes(content)


def test_the_index_of_pandas_comes_first():
    frame = pd.DataFrame({"caller": ["a", "a", "b"], "callee": ["b", "b", "c"]})
    assert edges(frame.value_counts().to_frame().to_parquet()) == graph("ab2", "bc")
    assert edges(frame.iloc[[2, 0]].set_axis([9, 4]).to_parquet()) == graph("ab", "bc")


def test_lists_of_neighbours():
    assert edges(saved(node=["a", "b"], neighbours=[["b", "c"], ["c"]])) == graph("ab", "ac", "bc")


def test_rows_are_counted_across_batches():
    weights = [1.5] * 120_000
    assert edges(saved(u=["a"] * len(weights), v=["b"] * len(weights), weight=weights)) == graph(
        ("a", "b", 180_000)
    )
    weights[-1] = -1
    refusal(saved(u=["a"] * len(weights), v=["b"] * len(weights), weight=weights), "negative", 120_001)


def test_faults():
    refusal(saved(u=["a", "b"], v=["b", None]), "no target", 3)
    refusal(saved(u=["a", "b"], v=["b", "c\0"]), "NUL", 3)
    refusal(saved(u=["a"], v=["b"])[:-9], "not readable Parquet")


def test_a_small_file_that_holds_much():
    shared = pa.DictionaryArray.from_arrays(pa.array([0] * 50_000, pa.int32()), ["a" * 100_000])
    assert refusal(saved(u=shared, v=shared), "too long").code == "limit_exceeded"
    assert refusal(saved(u=[1] * 10**6, v=[2] * 10**6), "bytes", max_bytes=10**6).limit == "max_bytes"


def test_without_the_extra(monkeypatch):
    content = saved(u=["a"], v=["b"])
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    refusal(content, r"install livecut\[parquet\]")
