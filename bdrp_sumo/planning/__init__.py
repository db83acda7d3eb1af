"""Strategies and their parts. They work on integer ids and arrays, and know nothing of SUMO or files."""
