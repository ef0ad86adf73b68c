"""The number of edges after a table that waits for its commit."""

import numpy as np
import pytest

from core import LiveGraph
from core.model.table import EdgeTable


@pytest.mark.parametrize("seed", range(3))
def test_rows_that_repeat_loop_weigh_nothing_or_exist_add_no_edge(seed):
    rng = np.random.default_rng(seed)
    graph = LiveGraph()
    for rows in (0, 30, 30, 1, 200):
        names = [str(name) for name in rng.choice(20, 12, replace=False)]
        us, vs = rng.integers(0, len(names), (2, rows), np.int32)
        batch = graph.check_table(EdgeTable(names, us, vs, rng.integers(0, 3, rows), 6))
        expected = graph.edges_to_come()
        graph.commit(batch)
        assert graph.edge_count == expected
        graph.remove_vertex(names[0])
