import time

import httpx
import pytest

from livecut.client import Client, ClientError, ProblemError

DONE = httpx.Response(200, json={"version": 1})


def problem(status, **headers):
    return httpx.Response(status, json={"status": status, "code": "some", "detail": "no"}, headers=headers)


class Script(httpx.MockTransport):
    """Answers with each outcome in turn, and then always with the last."""

    def __init__(self, *outcomes):
        super().__init__(self.answer)
        self.outcomes, self.requests = outcomes, []

    def answer(self, request):
        self.requests.append(request)
        outcome = self.outcomes[min(len(self.requests), len(self.outcomes)) - 1]
        if isinstance(outcome, Exception):
            raise outcome
        return outcome


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    """Time passes only in pauses, and at once."""
    taken = []
    monkeypatch.setattr(time, "sleep", taken.append)
    monkeypatch.setattr(time, "monotonic", lambda: 1 + sum(taken))
    return taken


def test_every_try_has_the_same_key_body_and_token(pauses):
    script = Script(
        httpx.ReadError("lost"), httpx.ConnectError("down"), problem(429, **{"Retry-After": "3"}), DONE
    )
    with Client("http://test", "g", script, token="secret") as client:
        assert client.import_file(b"a b\n") == {"version": 1}
        client.apply([])
    *tries, other = [
        (each.headers["idempotency-key"], each.content, each.headers["authorization"])
        for each in script.requests
    ]
    assert tries == [(tries[0][0], b"a b\n", "Bearer secret")] * 4
    assert other[0] != tries[0][0]
    assert pauses[-1] == 3


@pytest.mark.parametrize("outcome", [problem(422), problem(500)])
def test_what_would_fail_again_is_not_tried_again(outcome):
    script = Script(outcome, DONE)
    with Client("http://test", "g", script) as client, pytest.raises(ClientError):
        client.apply([])
    assert len(script.requests) == 1


def test_a_server_that_never_answered_is_given_the_time_to_start(pauses):
    down = httpx.ConnectError("not there")
    with Client("http://test", "g", Script(down)) as client, pytest.raises(ClientError, match="no answer"):
        client.apply([])
    assert 3 <= sum(pauses) <= 5
    with Client("http://test", "g", Script(down, down, DONE)) as client:
        assert client.apply([]) == {"version": 1}


def test_the_tries_end(pauses):
    with (
        Client("http://test", "g", Script(problem(503)), retry_seconds=20) as client,
        pytest.raises(ProblemError),
    ):
        client.read()
    assert 17 < sum(pauses) <= 20


def test_the_feed_resumes_after_its_last_whole_event():
    def stream(text):
        return httpx.Response(200, text=text, headers={"Content-Type": "text/event-stream"})

    script = Script(
        stream(': hello\n\nid: u:4\ndata: {"version": 4}\n\nid: u:5\ndata: {"vers'),
        stream('id: u:5\ndata: {"version": 5}\n\nid: u:9\nevent: reset\ndata: {}\n\n'),
    )
    with Client("http://test", "g", script) as client:
        changes = client.changes(3)
        assert [next(changes), next(changes)] == [{"version": 4}, {"version": 5}]
        with pytest.raises(ProblemError, match="afresh"):
            next(changes)
    assert [request.headers["last-event-id"] for request in script.requests] == ["3", "u:4"]
