"""Team TOT."""
