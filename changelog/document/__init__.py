"""A changelog file: reading it, learning its style, matching its entries to commits, and editing it."""
