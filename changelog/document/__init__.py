"""A changelog file: reading it, and merging new sections into it."""
