"""What the name of a column or an attribute says about its role."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...model.values import show
from ..errors import FormatError

# In order of preference.
_NAMES = {
    "source": "source from src u sender origin tail i",
    "target": "target to dst v dest destination tgt trg recipient receiver head j",
    "weight": "weight weights value count w wt",
    "time": "timestamp datetime time date ts t unixts unixtime",
}
_RANKS = {role: {name: rank for rank, name in enumerate(names.split())} for role, names in _NAMES.items()}
_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]$")
_FILLER = re.compile(r"^(?:edge|node|vertex)|(?:node|vertex)?(?:id|name)?$")
_LONGEST = 100

_WORD = re.compile(r"[A-Z]?[^\W\d_A-Z]+|[A-Z]+(?![a-z])|[0-9]+")
_DIRECTED = dict.fromkeys(_NAMES["source"].split()[:-2], _NAMES["target"].split()[:-2])
_DIRECTED |= {"parent": ["child"], "caller": ["callee"], "citing": ["cited"], "payer": ["payee"]}
_DIRECTED |= {"follower": ["followee", "followed"], "orig": ["dest", "resp"], "u": ["v"]}
_NUMBERED = {"1": ["2"], "a": ["b"], "start": ["end", "stop"], "first": ["second"], "i": ["j"]}
_OF_TIMES = {"time", "timestamp", "date", "datetime", "year", "day", "at"}


class Pair(NamedTuple):
    """Two columns whose names differ in one word, as `from_ip` and `to_ip` or `gene1` and `gene2` do."""

    first: int
    second: int
    directed: bool  # whether that word says "from" and "to", rather than just "one" and "the other"
    stem: str  # the other words


def _plain(name: str) -> str:
    """`FromNodeId`, `edge_weight` and `Time (s)` are `from`, `weight` and `time`."""
    return _FILLER.sub("", re.sub(r"[\W_]", "", _UNIT.sub("", name[:_LONGEST].casefold())))


def find_roles(names: Sequence[str], letters: bool = True) -> dict[str, int]:
    """The best column for each role that has one. `letters` admits `w` and `t` for weight and time."""
    plain = [_plain(name) for name in names]
    roles = {}
    for role, ranks in _RANKS.items():
        short = letters or role in ("source", "target")
        found = [
            (ranks[name], name != names[index].casefold(), index)
            for index, name in enumerate(plain)
            if name in ranks and (short or len(name) > 1)
        ]
        if found:
            roles[role] = min(found)[2]
    return roles


def find_pair(names: Sequence[str]) -> Pair | None:
    """The one that starts furthest left."""
    places: dict[tuple[tuple[str, ...], str], int] = {}
    for index, name in enumerate(names):
        words = [word.casefold() for word in _WORD.findall(name[:_LONGEST])]
        for at, word in enumerate(words if _OF_TIMES.isdisjoint(words) else ()):
            places.setdefault(((*words[:at], "", *words[at + 1 :]), word), index)
    for (around, word), index in places.items():
        stem = "".join(around)
        for other in _DIRECTED.get(word) or (_NUMBERED.get(word, []) if stem else []):
            if (around, other) in places:
                return Pair(index, places[around, other], word in _DIRECTED, stem)
    return None


def find_named(wanted: str, names: Sequence[str]) -> int | None:
    if wanted in names:
        return names.index(wanted)
    folded = [name.strip().casefold() for name in names]
    return folded.index(wanted.strip().casefold()) if wanted.strip().casefold() in folded else None


def unknown_column(role: str, wanted: str, names: Sequence[str]) -> FormatError:
    known = ", ".join(map(show, names[:20])) or "none"
    return FormatError(f"`{role}` names {show(wanted)}, which the file does not have; it has {known}")
