"""From a history to releases with their entries, whole or streamed."""
