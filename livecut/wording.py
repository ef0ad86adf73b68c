"""Wording that the results and the commands share."""


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """Return the count with its noun, as in "1 edge" or "1,024 edges"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def describe_sizes(vertices: int, edges: int) -> str:
    """Return a graph's size in words, as in "4 vertices, 3 edges"."""
    return f"{counted(vertices, 'vertex', 'vertices')}, {counted(edges, 'edge')}"
