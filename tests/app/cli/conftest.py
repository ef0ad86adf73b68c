import uuid

import pytest

from livecut.client import Client


@pytest.fixture
def name():
    return uuid.uuid4().hex


@pytest.fixture
def client(server, name):
    with Client(server, name) as client:
        yield client
        client.delete()
