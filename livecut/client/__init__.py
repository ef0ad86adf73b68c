"""A small client of the service. Numbers stay exact: a reply's decimals are `Decimal`s."""

from livecut.client.changes import apply_change
from livecut.client.errors import ClientError, ProblemError
from livecut.client.graph import Client
from livecut.client.replies import Change, Clustering, Reply, Write

__all__ = ["Change", "Client", "ClientError", "Clustering", "ProblemError", "Reply", "Write", "apply_change"]
