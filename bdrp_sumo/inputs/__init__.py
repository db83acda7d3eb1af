"""Readers for the files of a SUMO scenario. None of them needs SUMO to run."""
