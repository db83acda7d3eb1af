"""The rival `dua`: the offline equilibrium, found by SUMO's duaIterate."""
