"""Read the files of a SUMO scenario, and find SUMO's programs. No reader needs SUMO to run."""
