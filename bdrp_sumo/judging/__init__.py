"""What may be said of stored runs: their measures, and the judgement of each pair. Nothing here draws or writes."""
