"""The loop that joins an engine to a strategy, and what watches over it."""
