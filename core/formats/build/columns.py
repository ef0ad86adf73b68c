"""What the name of a column or an attribute says about its role."""

import functools
import re
from collections.abc import Sequence
from typing import NamedTuple

from ...model.values import show
from ..errors import FormatError
from ..result import listed

# In order of preference.
_NAMES = {
    "source": "source from src u sender origin tail i",
    "target": "target to dst v dest destination tgt trg recipient receiver head j",
    "weight": "weight weights value count w wt freq",
    "time": "timestamp datetime time date ts t unixts unixtime",
}
_RANKS = {role: {name: rank for rank, name in enumerate(names.split())} for role, names in _NAMES.items()}
_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]$")
_FILLER = re.compile(r"^(?:edge|node|vertex)|(?:node|vertex)?(?:id|name)?$")
_NEO4J_END = re.compile(r"(?:.*:)?(?:start|end)[_ ]?(?:id|node)(?:[_ ]?id)?|_start|_end")
_NEO4J_TYPE = re.compile(r":(?:int|long|short|byte|float|double|string|(?:local)?date(?:time)?)(?:\{.*\})?$")
_LONGEST = 100

_WORD = re.compile(r"[A-Z]?[^\W\d_A-Z]+|[A-Z]+(?![a-z])|[0-9]+")
_DIRECTED = dict.fromkeys(_NAMES["source"].split()[:-2], _NAMES["target"].split()[:-2])
_DIRECTED |= {"parent": ["child"], "caller": ["callee"], "citing": ["cited"], "payer": ["payee"]}
_DIRECTED |= {"follower": ["followee", "followed"], "orig": ["dest", "resp"], "u": ["v"]}
_NUMBERED = {"1": ["2"], "a": ["b"], "start": ["end", "stop"], "first": ["second"], "i": ["j"]}
_OF_TIMES = {"time", "timestamp", "date", "datetime", "year", "day", "at"}


class ColumnPair(NamedTuple):
    """Two columns whose names differ in one word, as `from_ip` and `to_ip` or `gene1` and `gene2` do."""

    first: int
    second: int
    directed: bool  # whether that word says "from" and "to", rather than just "one" and "the other"
    stem: str  # the other words


@functools.lru_cache(maxsize=1024)
def _plain(name: str) -> str:
    """The plain name: `FromNodeId`, `r.weight` and `Time (s)` are `from`, `weight` and `time`."""
    name = _UNIT.sub("", name.casefold())
    if end := _NEO4J_END.fullmatch(name):
        return "source" if "start" in end[0].rpartition(":")[2] else "target"
    name = _NEO4J_TYPE.sub("", name)
    owner, _, key = name.rpartition(".")
    if owner and len(key) > 1 and (key in _RANKS["weight"] or key in _RANKS["time"]):
        return key
    return _FILLER.sub("", re.sub(r"[\W_]", "", name))


def find_roles(names: Sequence[str], letters: bool = True) -> dict[str, int]:
    """The best column for each role that has one. `letters` admits `w` and `t` for weight and time."""
    plain = [_plain(name[:_LONGEST]) for name in names]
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


def find_pair(names: Sequence[str]) -> ColumnPair | None:
    """The pair of columns that starts furthest left, if there is one. `n1,n2,n3` is no pair."""
    places: dict[tuple[tuple[str, ...], str], int] = {}
    for index, name in enumerate(names):
        words = [word.casefold() for word in _WORD.findall(name[:_LONGEST])]
        for at, word in enumerate(words if _OF_TIMES.isdisjoint(words) else ()):
            places.setdefault(((*words[:at], "", *words[at + 1 :]), word), index)
    for (around, word), index in places.items():
        stem = "".join(around)
        for other in _DIRECTED.get(word) or (_NUMBERED.get(word, []) if stem else []):
            is_series = word == "1" and ((around, "0") in places or (around, "3") in places)
            if (around, other) in places and not is_series:
                return ColumnPair(index, places[around, other], word in _DIRECTED, stem)
    return None


def find_named(wanted: str, names: Sequence[str]) -> int | None:
    """The index of a name. An exact match goes before one that differs in letter case or spaces around it."""
    if wanted in names:
        return names.index(wanted)
    folded = [name.strip().casefold() for name in names]
    return folded.index(wanted.strip().casefold()) if wanted.strip().casefold() in folded else None


def unknown_column(role: str, wanted: str, names: Sequence[str]) -> FormatError:
    """The error for an option that names a column which is not among `names`."""
    known = listed(names) or "none"
    return FormatError(f"`{role}` names {show(wanted)}, which the file does not have; it has {known}")
