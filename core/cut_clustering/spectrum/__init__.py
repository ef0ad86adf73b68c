"""Every distinct clustering of a graph, and the choice of alphas from them."""
