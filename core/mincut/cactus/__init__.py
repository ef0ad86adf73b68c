"""The cactus of all minimum cuts: its tree, the edits to it, and its cuts in order of size."""
