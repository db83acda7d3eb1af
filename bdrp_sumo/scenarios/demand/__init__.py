"""Read a user's own trips, matrices and zones, and put them on the roads."""
