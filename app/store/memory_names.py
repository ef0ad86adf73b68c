"""What a server without a store remembers of its graphs' names."""

import threading
from collections import OrderedDict
from typing import Any

from app.store.interface import NameChange, NameHistory, SpentKey

_MOST_ENTRIES = 100_000  # of either kind


class MemoryNames:
    """A `NameStore` that holds only the latest entries."""

    def __init__(self) -> None:
        self._histories: OrderedDict[str, NameHistory] = OrderedDict()
        self._keys: OrderedDict[tuple[str, str], SpentKey] = OrderedDict()
        self._changing = threading.Lock()

    def name_history(self, name: str) -> NameHistory:
        return self._histories.get(name, NameHistory())

    def spent_key(self, name: str, key: str) -> SpentKey | None:
        return self._keys.get((name, key))

    def change_name(self, change: NameChange) -> None:
        with self._changing:
            if any(change.history):
                later = map(max, self.name_history(change.name), change.history)
                _put_last(self._histories, change.name, NameHistory(*later))
            for spent in change.keys:
                _put_last(self._keys, (change.name, spent.key), spent)

    def forget_names(self, before: int) -> None:
        with self._changing:
            for name in [name for name, times in self._histories.items() if max(times) < before * 1000]:
                del self._histories[name]
            for place in [place for place, spent in self._keys.items() if spent.time < before]:
                del self._keys[place]


def _put_last(entries: OrderedDict[Any, Any], key: Any, value: Any) -> None:
    entries[key] = value
    entries.move_to_end(key)
    if len(entries) > _MOST_ENTRIES:
        entries.popitem(last=False)
