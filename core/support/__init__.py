"""Helpers that know nothing of the game: safe files, processes, intervals and typed input."""
