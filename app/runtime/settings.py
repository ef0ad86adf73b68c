"""The server's settings. Each is a flag of `livecut serve`, and a variable that starts with LIVECUT_."""

# ruff: noqa: RUF009 (`_setting` returns a `field`)

import math
import re
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from platformdirs import user_data_path

from core.errors import LimitExceededError

MIB = 1 << 20

TOKEN = re.compile(r"[!-~]+")
_ORIGIN = re.compile(r"\*|[a-z][a-z0-9+.-]*://[a-z0-9_.:\[\]-]+")
_HOST_NAME = re.compile(r"\*|(\*\.)?[a-z0-9_.-]+")
_USUAL_PORT = re.compile(r"(http://.*):80|(https://.*):443")


def _setting(default: Any, text: str, **option: Any) -> Any:
    """`option` is passed on to the flag. Secrets stay out of `repr`."""
    return field(default=default, repr=False, metadata={"help": text, **option})


def _limit(default: int, text: str, **bounds: int) -> Any:
    return _setting(default, text, **{"min": 1, "metavar": "N", **bounds})


def _listed(values: list[str] | None) -> list[str]:
    """A value may hold several, between commas or spaces."""
    return ",".join(values or ()).replace(",", " ").lower().split()


@dataclass(frozen=True, kw_only=True)
class Settings:
    host: str = _setting("127.0.0.1", "The address to listen on.", metavar="ADDRESS")
    port: int = _setting(8000, "0 picks a free port.", min=0, max=65535, metavar="N")
    demo: bool = _setting(False, "Feed a generated stream into a graph that is not stored.")

    data: Path | None = _setting(None, "The store's folder. Default: your data folder.", metavar="DIR")
    database: str | None = _setting(None, "Keep graphs in PostgreSQL instead.", metavar="URL")
    memory: bool = _setting(False, "Keep graphs in memory only.")
    memory_budget_mib: int | None = _setting(
        None, "Past this, idle graphs leave memory. Default: half of the memory.", min=0, metavar="N"
    )
    snapshot_events: int = _limit(20_000, "The log that a small graph gathers between snapshots.")
    key_seconds: int = _limit(86_400, "How long an Idempotency-Key is remembered, at least.")

    token: str | None = _setting(None, "The token that /v1 and /metrics need.", metavar="TOKEN")
    read_token: str | None = _setting(None, "A second token, which may only read.", metavar="TOKEN")
    no_auth: bool = _setting(False, "Need no token, even on an address that others can reach.")
    allow_host: list[str] | None = _setting(
        None, "A host name that a server without a token answers to. May repeat.", metavar="NAME"
    )
    cors_origin: list[str] | None = _setting(
        None, "An origin whose web pages may use the API. May repeat.", metavar="URL"
    )

    log_level: Literal["debug", "info", "warning"] = _setting("info", "`debug` logs every request.")
    log_format: Literal["json", "text"] | None = _setting(None, "Default: text on a terminal, else JSON.")

    max_body_bytes: int = _limit(64 * MIB, "Of a JSON body, as sent and unpacked.")
    max_import_bytes: int = _limit(1024 * MIB, "Of an imported file, as sent and unpacked.")
    max_json_depth: int = _limit(64, "How deep a body or a file may nest.", min=3, max=200)
    max_batch_events: int = _limit(1_000_000, "Events in one write.")
    max_name_length: int = _limit(4096, "Characters in a vertex's name.")
    max_number_length: int = _limit(400, "Characters in a number, and its exponent.", min=40, max=400)
    max_levels: int = _limit(64, "Levels of one graph.")
    max_graphs: int = _limit(100_000, "Graphs in all.")
    max_vertices: int = _limit(10_000_000, "Vertices of one graph.", max=1_000_000_000)
    max_edges: int = _limit(100_000_000, "Edges of one graph.", max=1_000_000_000)
    max_waiting_writes: int = _limit(1000, "Unanswered writes to one graph.")
    max_streams: int = _limit(1000, "Open event streams.")
    max_read_seconds: float = _setting(600.0, "The time for one read.", min=0.001, metavar="SECONDS")

    def __post_init__(self) -> None:
        for flag, token in (("--token", self.token), ("--read-token", self.read_token)):
            if token is not None and not TOKEN.fullmatch(token):
                raise ValueError(f"{flag} must be printable ASCII without spaces, and not empty")
        if self.token and self.token == self.read_token:
            raise ValueError("--read-token must differ from --token")
        if wrong := [origin for origin in self.origins if not _ORIGIN.fullmatch(origin)]:
            raise ValueError(f"--cors-origin is an origin like https://example.org:8443, not {wrong[0]!r}")
        if wrong := [name for name in self.host_names if not _HOST_NAME.fullmatch(name)]:
            raise ValueError(f"--allow-host is a name like example.org or *.example.org, not {wrong[0]!r}")
        if not math.isfinite(self.max_read_seconds):
            raise ValueError("--max-read-seconds must be a finite number")

    @property
    def origins(self) -> frozenset[str]:
        """Those of `cors_origin`, spelt as a browser sends them."""
        origins = (origin.rstrip("/") for origin in _listed(self.cors_origin))
        return frozenset(m[1] or m[2] if (m := _USUAL_PORT.fullmatch(each)) else each for each in origins)

    @property
    def host_names(self) -> list[str]:
        return [name.rstrip(".") for name in _listed(self.allow_host)]

    @property
    def folder(self) -> Path:
        """Where the embedded store and a generated token are kept."""
        return self.data.expanduser() if self.data else user_data_path("livecut", appauthor=False)

    def past(self, limit: str, what: str) -> str:
        """Return the message for a request that is past the setting `limit`."""
        value = getattr(self, limit)
        flag = limit.replace("_", "-")
        shown = f"{value:,}" if isinstance(value, int) else f"{value:g}"
        return f"{what}: the server's `{limit}` is {shown} (--{flag}, LIVECUT_{limit.upper()})"

    def require(self, limit: str, amount: int, noun: str) -> None:
        """Raise `LimitExceededError` if `amount` is past the setting `limit`."""
        if amount > getattr(self, limit):
            raise LimitExceededError(self.past(limit, f"{amount:,} {noun} are too many"))

    def read_overdue(self) -> LimitExceededError:
        return LimitExceededError(self.past("max_read_seconds", "the read takes too long"))

    def deadline(self) -> Callable[[int], None]:
        """Return a `Progress` that raises `LimitExceededError` once `max_read_seconds` have passed."""
        end = time.monotonic() + self.max_read_seconds

        def progress(_: int) -> None:
            if time.monotonic() > end:
                raise self.read_overdue()

        return progress
