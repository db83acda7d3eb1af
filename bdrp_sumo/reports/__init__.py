"""Statistics, figures and the HTML pages."""
