"""Carrying a plan out: files, then git."""
