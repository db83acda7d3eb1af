"""The studies behind docs/explanation/results.md."""
