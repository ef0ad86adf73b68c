"""The client's end of the change feed."""

from collections.abc import Iterable, Iterator

from livecut.client.replies import Change


def apply_change(levels: dict[str, dict[str, int]], change: Change) -> None:
    """Take `{alpha: assignment}` from the version before `change` to its own.

    Levels that are not among them are passed over, unless the write added them.
    """
    taken = [
        {} if level.get("added") else levels.pop(level.get("previous_alpha", level["alpha"]), None)
        for level in change["changes"]
    ]  # all before any is put back, as levels may swap their alphas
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
    """The fields of each whole event. The server sends each field on one line."""
    fields: dict[str, str] = {}
    for line in lines:
        if line:
            name, _, value = line.partition(":")
            fields[name] = value.removeprefix(" ")
        else:
            if "data" in fields:
                yield fields
            fields = {}
