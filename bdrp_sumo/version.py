"""The package's version."""

__version__ = "0.2.0"

PROGRAM = "python -m bdrp_sumo"
"""What starts this program."""
