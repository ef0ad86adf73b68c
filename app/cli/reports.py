"""What the commands say about graphs and files."""

import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TextIO

from core.formats import as_flags
from livecut.wording import counted

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def say(lines: Iterable[str], stream: TextIO | None = None) -> None:
    """Print lines, with control characters escaped, so that a file's text cannot steer a terminal."""
    stream = stream or sys.stdout
    encoding = stream.encoding or "utf-8"
    for line in lines:
        text = _CONTROL.sub(lambda match: f"\\x{ord(match[0]):02x}", line)
        print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)


def describe_reading(report: dict[str, Any]) -> Iterator[str]:
    """Yield the lines that say how a file was read."""
    counts = [f"{report[kind]:,} {kind}" for kind in ("merged", "rounded") if report[kind]]
    counts += [f"{count:,} skipped ({reason})" for reason, count in report["skipped"].items()]
    yield ", ".join([f"read as {report['format']}: {counted(report['rows'], 'row')}", *counts])
    if report["columns"]:
        yield "columns: " + ", ".join(f"{role} = {column}" for role, column in report["columns"].items())
    if report["ignored_columns"]:
        yield "ignored: " + ", ".join(report["ignored_columns"])
    yield from map(as_flags, report["notes"])


def describe_choice(choice: Mapping[str, Any], method: str | None) -> str:
    """Return the line that says which levels were chosen, and among how many."""
    searched = counted(choice["searched"], "clustering")
    if method == "modularity":
        among = searched
    elif choice["complete"]:
        among = f"all {searched}"
    else:
        among = f"a bounded search of {searched}, not the whole spectrum"
    return f"chose alpha {', '.join(choice['alphas'])} from {among}"
