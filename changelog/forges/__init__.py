"""Remotes, web addresses, and the clients of the five forges."""
