"""The HTTP client, under its released name. The code is in `livecut.client`."""

from livecut.client import Change, Client, ClientError, Clustering, ProblemError, Reply, Write, apply_change

__all__ = ["Change", "Client", "ClientError", "Clustering", "ProblemError", "Reply", "Write", "apply_change"]
