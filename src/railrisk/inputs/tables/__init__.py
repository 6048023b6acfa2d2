"""One reader for every table: a file becomes grids, a grid gets its header, and columns become values."""
