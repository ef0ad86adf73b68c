import json
import os
from pathlib import Path

import pytest

from tests.app.servers import running_server


@pytest.fixture(scope="session")
def data_dir():
    """The folder of public graphs."""
    if not os.environ.get("LIVECUT_TEST_DATA"):
        pytest.skip("set LIVECUT_TEST_DATA to the folder of public graphs")
    return Path(os.environ["LIVECUT_TEST_DATA"])


@pytest.fixture(scope="session")
def expected(data_dir):
    """The right answers for those graphs."""
    return json.loads((data_dir / "expected.json").read_text())


@pytest.fixture(scope="session")
def server():
    """The URL of a real server process."""
    with running_server() as running:
        yield running.url
