"""Bidding-based dynamic route planning for Eclipse SUMO."""
