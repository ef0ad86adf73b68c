"""The server's log: a record is one line of JSON, or of text, whatever its users have sent."""

import json
import logging
import re
import sys
from datetime import UTC, datetime
from typing import Any

from app.runtime.settings import Settings

_BARE = re.compile(r"[\w./:{}-]+", re.ASCII)


def fields(**values: Any) -> dict[str, Any]:
    """Return the `extra` of a record that has these further fields."""
    return {"fields": values}


def _time(record: logging.LogRecord) -> str:
    return datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")


def _printable(text: str) -> str:
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {"time": _time(record), "level": record.levelname.lower(), "message": record.getMessage()}
        line |= getattr(record, "fields", {})
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return json.dumps(line, default=str)


class TextFormatter(logging.Formatter):
    """Only a traceback takes further lines, and those are indented."""

    def format(self, record: logging.LogRecord) -> str:
        words = [_time(record), record.levelname, record.getMessage()]
        for name, value in getattr(record, "fields", {}).items():
            words.append(f"{name}={value if _BARE.fullmatch(str(value)) else json.dumps(str(value))}")
        lines = [" ".join(words)]
        if record.exc_info:
            lines += self.formatException(record.exc_info).split("\n")
        return "\n    ".join(map(_printable, lines))


def configure(settings: Settings) -> None:
    """Send the log to standard error. Of libraries' records, only warnings and errors go there too."""
    as_text = settings.log_format == "text" if settings.log_format else sys.stderr.isatty()
    handler = logging.StreamHandler()
    handler.setFormatter(TextFormatter() if as_text else JsonFormatter())
    logging.basicConfig(handlers=[handler], level=logging.WARNING)
    logging.captureWarnings(True)
    logging.getLogger("livecut").setLevel(settings.log_level.upper())
