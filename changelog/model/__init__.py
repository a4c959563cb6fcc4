"""The values and protocols that pass between the layers, and the context that templates see."""
