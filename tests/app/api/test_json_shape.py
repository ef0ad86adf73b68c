import json
import random

import pytest

from app.api import json_shape
from app.runtime.settings import Settings
from core.errors import LimitExceededError


def awkward_text(source):
    return "".join(source.choices('"\\[]{},a\né', k=source.randrange(6)))


def nested(source, depth):
    """A value of exactly that depth."""
    if not depth:
        return awkward_text(source)
    items = [nested(source, source.randrange(min(depth, 3))) for _ in range(source.randrange(3))]
    items.insert(source.randint(0, len(items)), nested(source, depth - 1))
    return source.choice([items, {f"{awkward_text(source)}{at}": item for at, item in enumerate(items)}])


@pytest.mark.parametrize("piece", [1, 2, 7, 1 << 16])
def test_the_depth_is_exact_wherever_the_pieces_end(monkeypatch, piece):
    monkeypatch.setattr(json_shape, "_PIECE", piece)
    source = random.Random(piece)
    for _ in range(200):
        depth = source.randint(4, 9)
        body = json.dumps(nested(source, depth), ensure_ascii=source.random() < 0.5).encode()
        json_shape.check_shape(body, Settings(max_json_depth=depth))
        with pytest.raises(LimitExceededError, match="max_json_depth"):
            json_shape.check_shape(body, Settings(max_json_depth=depth - 1))


def test_the_largest_batch_passes_and_more_values_do_not():
    settings = Settings(max_batch_events=20_000)
    event = {"op": "add_edge", "u": ",,,[", "v": "{,", "weight": 1, "time": 2}
    json_shape.check_shape(json.dumps({"events": [event] * 20_000, "if_version": 1}).encode(), settings)
    for values in ([[]] * 22_000, [1.5] * 110_000):
        with pytest.raises(LimitExceededError, match="max_batch_events"):
            json_shape.check_shape(json.dumps({"events": values}).encode(), settings)
