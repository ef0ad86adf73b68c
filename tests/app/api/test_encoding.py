import copy
import json
import random
from decimal import Decimal
from fractions import Fraction

import pytest

from app.api import encoding
from app.api.decoding import decode_object
from app.runtime.settings import Settings
from core.model.values import parse_number


def certificate(random_source):
    sizes = [random_source.choice([0, 1, 2, 5, 40]) for _ in range(random_source.randrange(30))]
    clusters = [{"id": size, "flow": [("a", 'é"\n', Fraction(n, 8)) for n in range(size)]} for size in sizes]
    table = {f"v{n}": n for n in range(random_source.choice([0, 1, 33, 64, 65]))}
    level = {"alpha": "1", "clusters": clusters}  # a steady level has null for a certificate
    levels = random_source.choice([[level, level], [level, None], [None, level], [level, {"clusters": None}]])
    return {"none": None, "assignment": table, "levels": levels}


@pytest.mark.parametrize("seed", range(20))
def test_a_reply_in_pieces_is_the_same_json_and_no_piece_is_large(seed, monkeypatch):
    reply = certificate(random.Random(seed))
    original, whole, lengths = copy.deepcopy(reply), encoding.encode(reply), []
    encode = encoding.encode
    monkeypatch.setattr(encoding, "_PIECE", 8)
    monkeypatch.setattr(encoding, "encode", lambda value: lengths.append(len(encode(value))) or encode(value))
    assert encoding.encode_large(dict(reply)) == whole
    assert reply == original
    assert max(lengths) < 8 * 25


def test_quantities_keep_every_digit():
    written = encoding.encode([Fraction(2**61 + 1, 10**18), Fraction(1, 10**18), 2**61 + 1])
    assert written == b"[2.305843009213693953,0.000000000000000001,2305843009213693953]"
    assert json.loads(written, parse_float=Decimal)[1] == Decimal("1e-18")
    with pytest.raises(TypeError):
        encoding.encode(Fraction(1, 3))


def test_numbers_of_any_length_are_read_exactly():
    source = random.Random(1)
    for _ in range(5000):
        digits = str(source.randrange(10 ** source.randint(1, 30)))
        decimals = "".join(source.choices("0123456789", k=source.randint(0, 20)))
        exponent = source.choice(["", "", "", "e-330", "E+25", "e2"])
        text = digits + (f".{decimals}" if decimals else "") + exponent
        number = decode_object(b'{"n": %s}' % text.encode(), Settings())["n"]
        assert parse_number(number, "n") == Fraction(text)
        assert isinstance(number, int) == text.isdigit()
