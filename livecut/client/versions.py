"""Remembers which graph each version came from.

A graph that is deleted and created again has a new `uid`, and counts its versions from 0 again. So a version
means something only together with the `uid` of the reply that named it.
"""

_MOST_KEPT = 1024


class VersionOrigins:
    """The `uid` of the versions from which a caller may go on: those of its clusterings and feed entries."""

    def __init__(self) -> None:
        self._latest_uid: str | None = None
        self._uids: dict[int, str] = {}

    def note_reply(self, uid: str | None) -> None:
        """Record the `uid` of the latest reply of any kind, or None once the graph has been deleted."""
        self._latest_uid = uid

    def note_copy(self, version: int, uid: str) -> None:
        """Record that the caller may hold a copy of this version."""
        self._uids.pop(version, None)
        self._uids[version] = uid
        if len(self._uids) > _MOST_KEPT:
            del self._uids[next(iter(self._uids))]

    def uid_of(self, version: int) -> str | None:
        """Return the `uid` of the graph that the caller most likely has this version from."""
        return self._uids.get(version, self._latest_uid)

    def forget(self, uid: str | None) -> None:
        """Drop a `uid`, once the caller has been told that its graph is gone or must be read afresh."""
        self._uids = {version: kept for version, kept in self._uids.items() if kept != uid}
        if self._latest_uid == uid:
            self._latest_uid = None
