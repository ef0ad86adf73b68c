"""Turns the graphs that Python users hold into the engine's tables."""
