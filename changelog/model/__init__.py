"""The context that templates see, its JSON, and the values and protocols that pass between the stages."""
