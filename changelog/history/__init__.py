"""Commits and tags from git."""
