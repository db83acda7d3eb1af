"""Join an engine to a strategy: `single_run` in a simulation of our own, or `controller` in somebody else's."""
