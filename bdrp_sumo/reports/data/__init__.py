"""The runs of a study, their measures and their statistics. Nothing here draws or writes."""
