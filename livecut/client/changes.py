"""The client's end of the change feed."""

from collections.abc import Iterable, Iterator

from livecut.client.replies import ChangeDict


def apply_change(levels: dict[str, dict[str, int]], change: ChangeDict) -> None:
    """Update `{alpha: assignment}` in place, from the version before `change` to that of `change`.

    A level that is not in `levels` is ignored, unless the write added it.
    """
    # Take all levels out before any is put back, because a write may swap their alphas.
    taken = [
        {} if level.get("added") else levels.pop(level.get("previous_alpha", level["alpha"]), None)
        for level in change["changes"]
    ]
    for level, assignment in zip(change["changes"], taken, strict=True):
        if assignment is None or level.get("dropped"):
            continue
        levels[level["alpha"]] = assignment
        for vertex, _, cluster in level["moves"]:
            if cluster is None:
                del assignment[vertex]
            else:
                assignment[vertex] = cluster


def server_sent_events(lines: Iterable[str]) -> Iterator[dict[str, str]]:
    """Yield the fields of each whole event. The server sends each field on one line."""
    fields: dict[str, str] = {}
    for line in lines:
        if line:
            name, _, value = line.partition(":")
            fields[name] = value.removeprefix(" ")
        else:
            if "data" in fields or "id" in fields:
                yield fields
            fields = {}
