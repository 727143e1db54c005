"""The sites: where each keeps its games, the client that fetches them, and the raw archive."""
