"""A program written against the last release keeps working. Never take a line out of surface.txt."""

from pathlib import Path

import pytest

from tests.release.surface import REQUIRED, surface

RELEASED = set(Path(__file__).with_name("surface.txt").read_text().splitlines())


@pytest.fixture(scope="module")
def current():
    return surface()


def test_all_that_was_released_is_still_there(current):
    assert sorted(line for line in RELEASED - current if not line.endswith(REQUIRED)) == []


def test_nothing_released_has_gained_a_required_argument(current):
    required = [line for line in current - RELEASED if line.endswith(REQUIRED)]
    owners = {
        line: line.partition("(")[0] if "(" in line else " ".join(line.split()[:2]) for line in required
    }
    assert [line for line, owner in owners.items() if owner.removesuffix(".__init__") in RELEASED] == []
