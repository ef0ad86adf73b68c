"""Plain values: names, weights, times, settings, tables, replies and snapshots. Nothing here needs Numba."""
