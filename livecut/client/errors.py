"""Why a request failed."""

from livecut.client.replies import Reply


class ClientError(Exception):
    """The server cannot be reached, or is no livecut server."""


class ProblemError(ClientError):
    """The server answered with a problem document."""

    def __init__(self, problem: Reply) -> None:
        super().__init__(problem["detail"])
        self.status: int = problem["status"]
        self.code: str = problem["code"]
        self.event: int | None = problem.get("event")
        self.line: int | None = problem.get("line")
