"""What both clustering methods share: the hierarchy of levels, stable cluster ids, and changes."""
