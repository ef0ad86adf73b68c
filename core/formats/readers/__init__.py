"""One module per format. Each has `read(text, builder)`, which hands its rows to the builder."""
