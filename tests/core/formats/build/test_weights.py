import random
from decimal import Decimal
from fractions import Fraction

import pytest

from core.errors import LiveCutError
from core.model.values import LIMIT, parse_weight
from tests.core.formats.support import edges, graph, read, refusal


def star(*weights):
    return "source;target;weight\n" + "".join(f"hub;{n};{weight}\n" for n, weight in enumerate(weights))


@pytest.mark.parametrize("seed", range(4))
def test_rounding_is_the_engines(seed):
    rng = random.Random(seed)
    for _ in range(60):
        digits = "".join(rng.choices("0005519", k=rng.randint(1, 25)))
        text, precision = f"{digits[0]}.{digits[1:]}e{rng.randint(-12, 6)}", rng.randint(0, 10)
        try:
            units, rounded = parse_weight(Decimal(text), precision)
        except LiveCutError:
            refusal(star(text), "precision", 2, precision=precision)
        else:
            table = read(star(text), precision=precision).table
            assert (table.weights.tolist(), table.rounded) == ([units], rounded), text


@pytest.mark.parametrize(
    ("weights", "precision", "rounded"),
    [
        (["1", "2.50000000000"], 6, 0),
        (["1", "0.000000012"], 9, 0),
        (["0.30000000000000004"], 6, 1),
        (["1", "1.2345678901234567e-4"], 9, 1),
        (["1e14", "1"], 3, 0),
    ],
)
def test_precision_follows_the_file_and_leaves_room_for_the_spectrum(weights, precision, rounded):
    table = read(star(*weights)).table
    assert (table.precision, table.rounded) == (precision, rounded)
    assert 3 * int(table.weights.sum()) * len(table.names) < LIMIT


@pytest.mark.parametrize(
    ("weights", "message"),
    [(["1e14", "1e-9"], "round to 0"), (["1", "1e30"], "too large"), (["1", "1e-9999"], "to 0")],
)
def test_weights_that_no_precision_holds(weights, message):
    refusal(star(*weights), message, 3)


def test_the_file_shows_which_mark_parts_thousands():
    def first(*weights, **options):
        return edges(star(*weights), **options)["0", "hub"]

    assert first("1,234", "0,5") == first("1,234", decimal="comma") == Fraction("1.234")
    assert first("1.234", "0.5") == edges("hub,0,1.234\n")["0", "hub"] == Fraction("1.234")
    refusal(star("1.234"), "`decimal=point` or `decimal=comma`", 2)  # semicolons go with decimal commas
    assert first("1,234", "0.5") == first("1.234", "2,5") == first("1,234", "1,000,000") == 1234
    refusal(star("2", "1,234"), "`decimal=point` or `decimal=comma`", 3)
    refusal(star("2,5"), "decimal point", 2, decimal="point")
    for text in ("1²", "1.2.3", "1e", "-", ".", "12,34.5", "0x10"):
        refusal(star(text), "not a finite number", 2)


def test_negative_weights():
    refusal(star(1, -2), "`negative=drop` or `negative=abs`", 3)
    assert edges(star(1, -2), negative="abs") == graph((0, "hub"), (1, "hub", 2))
    assert edges(star(1, -2), negative="drop") == graph((0, "hub"))


@pytest.mark.parametrize(
    ("rule", "weight", "times"), [("sum", 6, [1, 2, 3, 4]), ("max", 3, [2, 3]), ("first", 2, [1, 3])]
)
def test_duplicates(rule, weight, times):
    content = "u v weight time\na b 2 1\nb a 3 2\nb c 1 3\na b 1 4\n"
    result = read(content, duplicates=rule)
    assert edges(content, duplicates=rule) == graph(("a", "b", weight), "bc")
    assert (result.report["merged"], result.times.tolist()) == (2, times)
