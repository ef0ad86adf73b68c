import json
import logging
import sys

import pytest

from app.runtime.logs import JsonFormatter, TextFormatter, fields

AWKWARD = 'a\n2030-01-01 ERROR forged\r\x1b[2J\u2028"\ud800 %s'


@pytest.fixture
def record():
    """Not logged, because pytest cannot pass a captured lone surrogate between processes."""
    try:
        raise ValueError(AWKWARD)
    except ValueError:
        said = "livecut", logging.ERROR, __file__, 0, "Graph %s.", (AWKWARD,), sys.exc_info()
    return logging.getLogger("livecut").makeRecord(*said, extra=fields(path=AWKWARD, status=500))


def test_json_is_one_line_that_gives_the_text_back(record):
    (line,) = JsonFormatter().format(record).encode("ascii").decode().splitlines()
    read = json.loads(line)
    assert (read["level"], read["message"], read["path"]) == ("error", f"Graph {AWKWARD}.", AWKWARD)
    assert read["exception"].endswith(f"ValueError: {AWKWARD}")


def test_text_can_neither_begin_a_record_nor_steer_a_terminal(record):
    first, *traceback = TextFormatter().format(record).splitlines()
    assert first.endswith(f"path={json.dumps(AWKWARD)} status=500")
    assert traceback
    assert all(line.startswith("    ") for line in traceback)
    assert "".join([first, *traceback]).isprintable()
