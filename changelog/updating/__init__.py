"""Merging what the pipeline builds into a changelog file."""
