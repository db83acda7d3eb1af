"""Our version of the experiments in Liu et al. 2022, doi:10.3390/ijgi11010039."""
