"""All minimum cuts of a graph, from scratch. Start reading at `solver`."""
