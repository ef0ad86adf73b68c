"""Graphs with their cluster ids, and the cactus, as files. Each writer yields its text in small pieces."""
