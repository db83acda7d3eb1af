"""The data that engines and strategies exchange."""
