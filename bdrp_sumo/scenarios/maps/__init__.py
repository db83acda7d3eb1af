"""Fetch and read OpenStreetMap's maps, and make networks that obey them."""
