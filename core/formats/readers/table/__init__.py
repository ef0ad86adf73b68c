"""Tables, whether from text with a delimiter, a workbook or Parquet.

A table is read in four steps:

1. `dialect` splits a text into cells, and `sample` keeps the first rows.
2. `header` finds the titles and the header.
3. `edge_list`, `matrix` and `adjacency` each say how well they fit the sample, and `choice` takes one.
   The edge list finds its columns with `layout`, `named` and `unnamed`, and the matrix with `matrix_grid`.
4. `edge_rows`, `matrix_rows` or `adjacency` gives all rows to the builder.
"""
