"""A benchmark for language models, made from people's games: its items, its folder and its scores."""
