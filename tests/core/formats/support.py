import re
from collections import Counter
from fractions import Fraction

import pytest

from core.formats import FormatError, read_graph


def read(content, **options):
    return read_graph(content.encode() if isinstance(content, str) else content, **options)


def edges_of(table):
    """{(u, v): weight} with u < v, as the engine would add the rows up."""
    edges = Counter()
    for u, v, units in zip(table.us.tolist(), table.vs.tolist(), table.weights.tolist(), strict=True):
        if u != v and units:
            edges[tuple(sorted((table.names[u], table.names[v])))] += Fraction(units, 10**table.precision)
    return dict(edges)


def edges(content, **options):
    return edges_of(read(content, **options).table)


def graph(*rows):
    """The same from rows of `(u, v)` or `(u, v, weight)`."""
    return {tuple(sorted((str(u), str(v)))): Fraction(str(rest[0] if rest else 1)) for u, v, *rest in rows}


def notes(content, **options):
    return " ".join(read(content, **options).report["notes"])


def refusal(content, message, line=None, **options):
    with pytest.raises(FormatError, match=message) as caught:
        read(content, **options)
    assert line is None or caught.value.line == line
    return caught.value


def advised_options(error):
    """Each set of options that a refusal spells out, as in "set `source=2` and `target=3`"."""
    for advice in re.findall(r"`\w+=[^`]+`(?: and `\w+=[^`]+`)*", str(error)):
        options = dict(re.findall(r"`(\w+)=([^`]+)`", advice))
        yield {name: int(value) if name == "skip_lines" else value for name, value in options.items()}
