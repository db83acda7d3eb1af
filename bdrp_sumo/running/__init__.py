"""Join an engine to a strategy: `standalone` in a simulation of our own, or `embedded` in somebody else's."""
