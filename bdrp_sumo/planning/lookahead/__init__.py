"""The default strategy: the auction, priced on a forecast."""
