"""Read traffic counts, and fit a demand to them."""
