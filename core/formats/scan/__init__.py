"""From bytes to cells: decompression, decoding, and kernels that split, number and parse them."""
