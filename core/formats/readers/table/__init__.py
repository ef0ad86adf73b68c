"""Tables of edges: text with a delimiter, and workbooks."""
