"""The rulebook and its lexicon, as data files, and their loader."""

from jinrolog.patterns.loader import load_rules
from jinrolog.patterns.rule import Rule, RuleKind, Strength

__all__ = ["Rule", "RuleKind", "Strength", "load_rules"]
