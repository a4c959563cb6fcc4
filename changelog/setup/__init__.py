"""What `init` learns from a project."""
