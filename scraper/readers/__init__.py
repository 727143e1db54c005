"""One reader a format. Each takes a document and gives the same records."""
