"""Batches of runs: comparisons, sweeps and the paper's experiments."""
