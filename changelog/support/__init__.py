"""What every layer may use: errors, limits, the clock, progress, patterns, git, HTTP and files."""
