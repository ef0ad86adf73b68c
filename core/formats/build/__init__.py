"""From cells to an edge table: what every format shares."""
