"""Which hosted repository a remote's URL, or a CI job, names."""
