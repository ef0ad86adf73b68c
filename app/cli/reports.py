"""What the commands say about graphs and files."""

import re
import sys
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, TextIO

from app.cli.wording import counted
from core.formats import as_flags

if TYPE_CHECKING:
    from core.model.replies import Choice

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def say(lines: Iterable[str], stream: TextIO | None = None) -> None:
    """A file's own words reach a terminal as text, never as its control codes."""
    stream = stream or sys.stdout
    encoding = stream.encoding or "utf-8"
    for line in lines:
        text = _CONTROL.sub(lambda match: f"\\x{ord(match[0]):02x}", line)
        print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)


def describe_reading(report: dict[str, Any]) -> Iterator[str]:
    counts = [f"{report[kind]:,} {kind}" for kind in ("merged", "rounded") if report[kind]]
    counts += [f"{count:,} skipped ({reason})" for reason, count in report["skipped"].items()]
    yield ", ".join([f"read as {report['format']}: {counted(report['rows'], 'row')}", *counts])
    if report["columns"]:
        yield "columns: " + ", ".join(f"{role} = {column}" for role, column in report["columns"].items())
    if report["ignored_columns"]:
        yield "ignored: " + ", ".join(report["ignored_columns"])
    yield from map(as_flags, report["notes"])


def describe_choice(choice: "Choice") -> str:
    searched = counted(choice["searched"], "clustering")
    among = (
        f"all {searched}" if choice["complete"] else f"a bounded search of {searched}, not the whole spectrum"
    )
    return f"chose alpha {', '.join(choice['alphas'])} from {among}"


def describe_sizes(vertices: int, edges: int) -> str:
    return f"{counted(vertices, 'vertex', 'vertices')}, {counted(edges, 'edge')}"
