"""The server's graphs. Everything that touches one, its creation and removal too, runs in its lane."""

from app.sessions.loaded_graph import Reply
from app.sessions.registry import Sessions
from app.sessions.session import Session, check_version
from app.sessions.write_context import Check, Key, Turn

__all__ = ["Check", "Key", "Reply", "Session", "Sessions", "Turn", "check_version"]
