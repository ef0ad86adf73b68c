"""All that this package uses of the engine, each name imported on first use.

The engine is the package `core`. Where a user's own module has that name, the engine is loaded under a
private one. So no other module here imports `core` itself.
"""

import importlib
import io
import pickle
from typing import TYPE_CHECKING, Any

from livecut import siblings

if TYPE_CHECKING:
    from core import errors as errors
    from core.errors import InvalidRequestError as InvalidRequestError
    from core.errors import LiveCutError as LiveCutError
    from core.formats import FormatError as FormatError
    from core.formats import ReadResult as ReadResult
    from core.formats import importing as importing
    from core.formats import read_graph as read_graph
    from core.formats import write_graph as write_graph
    from core.formats.build import columns as columns
    from core.formats.build import precision as precision
    from core.formats.result import Report as Report
    from core.formats.scan.decimals import Decimals as Decimals
    from core.jit.policy import start_interpreted as start_interpreted
    from core.live_graph import LiveGraph as LiveGraph
    from core.model import times as times
    from core.model import values as values
    from core.model.settings import parse_option as parse_option
    from core.model.table import EdgeTable as EdgeTable
    from core.verify import CertificateError as CertificateError
    from core.verify import check_level as check_level
    from core.verify import check_min_cut as check_min_cut
    from core.writes import tables as tables

_PRIVATE_NAME = "_livecut_engine"
_NAME = "core" if siblings.is_ours("core") else _PRIVATE_NAME
if _NAME == _PRIVATE_NAME:
    siblings.load("core", _PRIVATE_NAME)

_MODULES = {
    "columns": "formats.build.columns",
    "errors": "errors",
    "importing": "formats.importing",
    "precision": "formats.build.precision",
    "tables": "writes.tables",
    "times": "model.times",
    "values": "model.values",
}
_MEMBERS = {
    "CertificateError": "verify",
    "Decimals": "formats.scan.decimals",
    "EdgeTable": "model.table",
    "FormatError": "formats",
    "InvalidRequestError": "errors",
    "LiveCutError": "errors",
    "LiveGraph": "live_graph",
    "ReadResult": "formats",
    "Report": "formats.result",
    "check_level": "verify",
    "check_min_cut": "verify",
    "parse_option": "model.settings",
    "read_graph": "formats",
    "start_interpreted": "jit.policy",
    "write_graph": "formats",
}
importlib.import_module(_NAME)  # now, so that a later change of `sys.path` cannot put another in its place

if not TYPE_CHECKING:

    def __getattr__(name):
        if name in _MODULES:
            found = importlib.import_module(f"{_NAME}.{_MODULES[name]}")
        elif name in _MEMBERS:
            found = getattr(importlib.import_module(f"{_NAME}.{_MEMBERS[name]}"), name)
        else:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = found
        return found


class _EngineUnpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        package, dot, rest = module.partition(".")
        return super().find_class(_NAME + dot + rest if package in ("core", _PRIVATE_NAME) else module, name)


def unpickle(data: bytes) -> Any:
    """Load the engine's objects from a pickle, under whichever name the engine that wrote it was loaded."""
    return _EngineUnpickler(io.BytesIO(data)).load()
