"""A user's strategy: its files, their import, and its parameters."""
