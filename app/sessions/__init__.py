"""The server's graphs in memory. All work on a graph, its creation and deletion too, runs in its lane."""

from app.sessions.background_queries import Job
from app.sessions.loaded_graph import LoadedGraph, Reply
from app.sessions.registry import Sessions
from app.sessions.repeats import IdempotencyKey, RequestIdentity
from app.sessions.rules import check_uid, check_version
from app.sessions.session import Session
from app.sessions.write_context import WriteCheck, WriteContext

__all__ = [
    "IdempotencyKey",
    "Job",
    "LoadedGraph",
    "Reply",
    "RequestIdentity",
    "Session",
    "Sessions",
    "WriteCheck",
    "WriteContext",
    "check_uid",
    "check_version",
]
