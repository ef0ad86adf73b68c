"""Random tables, saved with many of people's habits at once, give the graph that was saved."""

import csv
import gzip
import io
import random
from collections import Counter
from datetime import UTC, datetime
from fractions import Fraction

import pytest

from tests.core.formats.support import edges_of, read

NAMES = [
    ["1", "2", "3", "4", "5", "6", "10", "007", "7"],
    ["a", "b", "c", "u", "v", "t", "NA", "null"],
    ["Zoë Müller", "José", "O'Neil", "Doe, Jane", 'the "Boss"', "New York", "007", "NA", "a;b", "=1+1"],
    ["10.0.0.1", "10.0.0.2", "ann@example.org", "1.5", "-3", "1e3", "C#"],
]
COLUMNS = {
    "source": ["source", "from", "src", "u"],
    "target": ["target", "to", "dst", "v"],
    "weight": ["weight", "value", "count"],
    "time": ["time", "timestamp", "date"],
}
EXTRAS = {"id": str, "note": lambda n: ["", "met, twice", "x"][n % 3], "year": lambda n: str(2000 + n % 3)}
DATES = ["%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%SZ", "%d.%m.%Y %H:%M", "%m/%d/%Y %I:%M %p", "%d %b %Y %H:%M"]
TITLES = ["Calls", "Who called whom, 2024", "Edges from A to B", "Export; version 2", "Source: our survey"]


def table(rng, decimal_mark):
    """Its columns by role, its edges and its times."""
    names, count = rng.choice(NAMES), rng.choice([1, 2, 3, 8, 40])
    ends = [rng.sample(names, 2) for _ in range(count)]
    columns = {"source": [u for u, _ in ends], "target": [v for _, v in ends]}
    weights, times = ["1"] * count, None
    if rng.random() < 0.7:
        weights = rng.choices(rng.choice([["1", "2", "30"], ["0.5", "2", "1.25", "1200.75"]]), k=count)
        columns["weight"] = [weight.replace(".", decimal_mark) for weight in weights]
    if rng.random() < 0.4:
        times = [1_705_190_400 + 60 * rng.randrange(20_000) for _ in ends]  # past the 13th of a month
        form = rng.choice([None, *DATES])
        columns["time"] = [datetime.fromtimestamp(t, UTC).strftime(form) if form else str(t) for t in times]
    edges = Counter()
    for pair, weight in zip(ends, weights, strict=True):
        edges[tuple(sorted(pair))] += Fraction(weight)
    return columns, edges, times


def saved(rng, columns, delimiter):
    case = rng.choice([str.lower, str.upper, str.title])
    named = [[case(rng.choice(COLUMNS[role])), *cells] for role, cells in columns.items()]
    for name in rng.sample(sorted(EXTRAS), rng.choice([0, 0, 1, 2])):
        named.append([case(name), *map(EXTRAS[name], range(len(columns["source"])))])
    if rng.random() < 0.5:
        rng.shuffle(named)
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    between = delimiter + " " * (rng.random() < 0.15)

    def line(cells):
        texts = []
        for cell in cells:
            csv.writer(text := io.StringIO(), delimiter=delimiter, quoting=quoting).writerow([cell])
            texts.append(text.getvalue().removesuffix("\r\n"))
        return between.join(texts)

    lines = list(map(line, zip(*named, strict=True)))
    padding = delimiter * (len(named) - 1) * rng.randrange(2)
    for filler in ("", padding, "# checked by Ann, 2024", "% one more"):
        if rng.random() < 0.15:
            lines.insert(rng.randrange(len(lines) + 1), filler)
    if rng.random() < 0.3:
        title = rng.choice(TITLES)
        lines[:0] = [rng.choice([title, line([title]) + padding]), *[padding] * rng.randrange(2)]
    end = rng.choice(["\n", "\r\n", "\r"])
    text = end.join(lines) + end * rng.randrange(3)
    content = text.encode(rng.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return gzip.compress(content) if rng.random() < 0.1 else content


def check(seed):
    rng = random.Random(seed)
    delimiter = rng.choice(",,;\t ")
    columns, edges, times = table(rng, rng.choice(".,"))
    result = read(saved(rng, columns, delimiter), name=rng.choice([None, "edges.csv", "edges.txt"]))
    assert edges_of(result.table) == edges, seed
    assert times == (None if result.times is None else result.times.tolist()), seed


@pytest.mark.parametrize("first", range(0, 600, 200))
def test_a_table_with_a_header(first):
    for seed in range(first, first + 200):
        check(seed)


@pytest.mark.parametrize("seed", [33, 319, 622, 1055, 1483, 2806, 3064])
def test_dates_with_spaces_and_titles_like_a_header(seed):
    check(seed)
