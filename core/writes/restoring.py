"""Taking a `Snapshot` of a graph, and making a graph of one."""

from dataclasses import replace
from fractions import Fraction
from itertools import chain

import numpy as np

from ..errors import InvalidRequestError
from ..graph.named import NamedGraph
from ..jit import Int32s
from ..mincut.tracker import MinCutTracker
from ..model.settings import RULES
from ..model.snapshot import Snapshot, WindowSnapshot
from ..model.table import EdgeTable
from .engine import Engine, LastChanges
from .overlay import pair_of
from .window import Window


def take_snapshot(engine: Engine) -> Snapshot:
    """A copy of the committed state, in time linear in the graph. No batch may be waiting."""
    validator = engine.validator
    if validator.waiting:
        raise RuntimeError("commit or abandon the waiting batches first")
    named = engine.named
    graph = named.graph
    window = validator.window
    vertices = named.vertices()
    is_edge = graph.weight != 0
    index = np.cumsum(graph.alive, dtype=np.int32) - np.int32(1)  # each vertex's place among `vertices`
    us = index[graph.head[1::2][is_edge]]
    vs = index[graph.head[0::2][is_edge]]
    return Snapshot(
        version=engine.version,
        options=replace(validator.options, clock=window.clock) if window else validator.options,
        table=EdgeTable(named.names_of(vertices), us, vs, graph.weight[is_edge], named.precision),
        levels=[level.save(vertices, index) for level in engine.hierarchy.levels],
        window=_window_snapshot(named, window, index) if window else None,
        next_id=engine.hierarchy.ids.next_id,
        held=engine.hierarchy.method.steady_events,
        events=engine.events,
        flows=engine.flows,
    )


def _window_snapshot(named: NamedGraph, window: Window, index: Int32s) -> WindowSnapshot:
    """No Python statement runs per addition, since writes wait for this."""
    additions = window.additions
    ends = np.fromiter(map(named.index.__getitem__, chain.from_iterable(additions)), np.int64)
    counts = np.fromiter(map(len, additions.values()), np.int64)
    values = np.fromiter(
        chain.from_iterable(chain.from_iterable(additions.values())), np.int64, 2 * window.count
    )
    us, vs = np.repeat(index[ends[0::2]], counts), np.repeat(index[ends[1::2]], counts)
    return WindowSnapshot(window.now, us, vs, values[0::2].copy(), values[1::2].copy())


def restore_engine(snapshot: Snapshot) -> Engine:
    """An engine that answers every later write as the snapshot's graph would have."""
    options = snapshot.options
    if options.rules > RULES:
        raise InvalidRequestError(
            "the snapshot comes from a later release, whose modularity rules are unknown"
        )
    engine = Engine(replace(options, window=None, max_jump=None, min_cut=False))
    engine.commit(engine.validator.check_table(snapshot.table))

    window = None
    if options.window is not None and snapshot.window is not None:
        window = Window(options.window, options.clock)
        _restore_window(window, snapshot.window, snapshot.table.names)
    alphas = [Fraction(level.alpha) for level in snapshot.levels]
    engine.validator.restore(snapshot.version, options, alphas, window)

    engine.hierarchy.restore(snapshot.levels, snapshot.next_id)
    engine.hierarchy.method.steady_events = snapshot.held
    engine.cuts = MinCutTracker(engine.named, options.min_cut)
    engine.last_changes = LastChanges(edges=snapshot.version, vertices=snapshot.version)
    engine.events = snapshot.events
    engine.flows = snapshot.flows
    return engine


def _restore_window(window: Window, saved: WindowSnapshot, names: list[str]) -> None:
    window.now = saved.now
    window.count = len(saved.times)
    columns = (column.tolist() for column in (saved.us, saved.vs, saved.times, saved.weights))
    for u, v, time, units in zip(*columns, strict=True):
        window.additions.setdefault(pair_of(names[u], names[v]), []).append((time, units))
    window.commit()
