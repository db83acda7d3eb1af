"""Small scenarios drawn from a seed, and the checks that hold bdrp_sumo to plain SUMO on them."""
