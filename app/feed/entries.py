"""A write's record as clients get it: the moves, and the merges and splits that they amount to."""

from collections import defaultdict
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from app.feed.feed import FeedRecord, alphas_left

if TYPE_CHECKING:
    from core.levels.changes import Moves


def entry_of(record: FeedRecord) -> dict[str, Any]:
    """Return the feed's entry for a write."""
    reply = record.reply
    entry = {field: reply[field] for field in ("version", "uid") if field in reply}
    entry["changes"] = [_level(record, change) for change in reply["changes"]]
    if "min_cut" in reply:
        entry["min_cut"] = reply["min_cut"]
        if reply["min_cut"] != record.previous_min_cut:
            entry["previous_min_cut"] = record.previous_min_cut
    return entry | {field: reply[field] for field in ("exact", "warning") if field in reply}


def _level(record: FeedRecord, change: Mapping[str, Any]) -> dict[str, Any]:
    level = {**change, "moves": [], "merges": [], "splits": []}
    if "dropped" in change:
        return level
    kept = alphas_left(record.previous_alphas, record.reply["changes"])
    if "previous_alpha" not in change and change["alpha"] not in kept:
        level["added"] = True
    if moves := record.moves.get(change["alpha"]):
        level |= _regrouping(moves, change["created"])
    return level


def _regrouping(moves: "Moves", created: list[int]) -> dict[str, Any]:
    """A merge is a cluster with members of several old ones, a split an old one with members in several.

    A cluster that keeps its id also keeps a member, so it is among its own sources and its own heirs.
    """
    olds = moves.old_ids.tolist()
    news = moves.new_ids.tolist()
    sources: dict[int, set[int]] = defaultdict(set)
    heirs: dict[int, set[int]] = defaultdict(set)
    for old, new in zip(olds, news, strict=True):
        if old and new:
            sources[new].add(old)
            heirs[old].add(new)
    for cluster in sources:
        if not created or cluster < created[0]:  # ids rise
            sources[cluster].add(cluster)
    for cluster in heirs.keys() - moves.removed:
        heirs[cluster].add(cluster)
    return {
        "moves": [
            (name, old or None, new or None)
            for name, old, new in zip(moves.vertices, olds, news, strict=True)
        ],
        "merges": [
            {"from": sorted(ids), "into": new} for new, ids in sorted(sources.items()) if len(ids) > 1
        ],
        "splits": [{"from": old, "into": sorted(ids)} for old, ids in sorted(heirs.items()) if len(ids) > 1],
    }
