"""What the commands do, by joining the stages."""
