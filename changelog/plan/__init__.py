"""Deciding the coming release. Nothing here changes a file or a ref."""
