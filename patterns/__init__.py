"""The rulebook and the lexicon, and their loader."""
