"""When a graph's log has grown enough to be replaced by a snapshot."""

from dataclasses import dataclass

_EVENTS_PER_WRITE = 4  # what replaying a write costs beside its events
_SHARE_OF_GRAPH = 24  # a log of size / 24 events takes about as long to replay as the snapshot to load
_SECONDS = 2.0
_SECONDS_PER_ITEM = 0.5e-6


@dataclass(slots=True)
class LogGrowth:
    """The cost of replaying the writes since the snapshot of version `start`."""

    start: int
    events: int = 0
    seconds: float = 0.0  # that the engine took for them
    urgent: bool = False  # one of them makes the engine fail

    def add(self, events: int, seconds: float) -> None:
        self.events += events + _EVENTS_PER_WRITE
        self.seconds += seconds

    def is_snapshot_due(self, size: int, least_events: int) -> bool:
        """Whether the log is too long or too slow to replay.

        Both bounds grow with the `size` of a snapshot, so snapshots take a bounded share of the time.
        """
        many = self.events >= max(least_events, size // _SHARE_OF_GRAPH)
        return self.urgent or many or self.seconds >= _SECONDS + size * _SECONDS_PER_ITEM
