"""A column of attributes such as `{'weight': 2, 'kind': 'road'}`, as networkx and Neo4j write it."""

import re

from ...build.builder import GraphBuilder
from ...build.columns import find_roles, unknown_column
from ...build.records import keep_examples
from ...options import NONE
from ...scan.cells import Cells
from ...scan.decimals import is_number

_START = re.compile(r"\{\s*(?:\}$|['\"]|\w+:)")
_ITEM = re.compile(
    r"""[{,] *+['"]?+([^'":,{}]{1,100}+)['"]?+: ?+(?>np\.\w+\(|)('[^']*+'|"[^"]*+"|[^,'"})]*+)"""
)


def is_dictionary(text: str) -> bool:
    """Whether a cell is a dictionary, or the start of one."""
    return _START.match(text) is not None


class DictionaryColumn:
    """Takes the weights and times out of the dictionaries, for the roles that no column has."""

    def __init__(self, sampled: list[str], roles: list[str], builder: GraphBuilder) -> None:
        self._builder = builder
        self._examples = {key: value for text in sampled for key, value in _ITEM.findall(text)}
        self._keys: dict[str, str] = {}
        names = list(self._examples)
        for role in roles:
            wanted = getattr(builder.options, role)
            if wanted not in (None, NONE, *names):
                raise unknown_column(role, wanted, names)
            if wanted not in (None, NONE):
                self._keys[role] = wanted
            elif wanted is None and role == "weight":
                guess = find_roles(names, letters=False).get(role)
                self._keys[role] = role if guess is None else names[guess]
        builder.report.columns |= self._keys

    def values(self, cells: Cells) -> dict[str, Cells]:
        """The cells of each role that a key has."""
        values: dict[str, list[str]] = {key: [] for key in self._keys.values()}
        for text in cells.texts():
            dictionary = dict(_ITEM.findall(text))
            if not dictionary.keys() <= self._examples.keys():
                keep_examples(self._examples, dictionary)
            for key, texts in values.items():
                texts.append(dictionary.get(key, "").strip("'\" "))
        return {role: Cells.of(values[key]) for role, key in self._keys.items()}

    def report_unused(self) -> None:
        """Report the keys that have no role. Call it after the last row."""
        for key, example in self._examples.items():
            if key not in self._keys.values():
                self._builder.report.ignore(key, is_number(example))
