"""The global minimum cut. Start reading at `tracker`.

`static` solves a graph from scratch, `cactus` holds all minimum cuts, and `dynamic` keeps both the value
and the cactus true under updates.
"""
