"""The strategies that BDRP is compared with."""
