"""Every rule's examples are its tests."""

import ast
import re
from importlib.resources import files
from pathlib import Path

import pytest
from talk_villages import readings

from jinrolog.patterns import Rule, Strength, load_rules
from jinrolog.patterns.loader import check_rule
from jinrolog.patterns.word_cues import cues

RULES = load_rules()


def test_the_rulebook_is_as_large_as_the_papers():
    assert len(RULES) >= 477


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.id)
def test_a_rule_reads_its_examples_and_passes_over_its_counterexamples(rule):
    check_rule(rule)
    assert rule.examples
    for example in rule.examples:
        assert readings(rule, example.text) == set(example.reading), example.text
    for text in rule.counterexamples:
        assert readings(rule, text) is None, text


def test_every_strong_rule_has_a_counterexample():
    assert [rule.id for rule in RULES if rule.strength is Strength.STRONG and not rule.counterexamples] == []


def test_a_rule_can_be_made_from_the_parts_of_another():
    old = RULES[0]
    new = Rule("mine", old.kind, old.pattern, "here", old.compiled, old.need, Strength.WEAK)
    assert readings(new, old.examples[0].text) == set(old.examples[0].reading)


@pytest.mark.parametrize(
    "file", sorted((files("jinrolog.patterns") / "ja" / "cues").iterdir(), key=str), ids=lambda f: f.name
)
def test_every_cue_compiles(file):
    book = cues(file.name.removesuffix(".toml"))
    assert all(book.pattern(name).pattern for name in book.pattern_names())


def test_no_japanese_word_is_written_in_the_extractors_code():
    """Docstrings may give examples, and a lone character may bound a range. Scoring reads label files."""
    word, found = re.compile("[ぁ-んァ-ヶ一-龥]{2}"), []
    for path in (Path(__file__).parents[2] / "extractors").rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_bytes())))
        prose = {id(node.value) for node in nodes if isinstance(node, ast.Expr)}
        texts = [n.value for n in nodes if isinstance(n, ast.Constant) and id(n) not in prose]
        found += [(path.name, t) for t in texts if word.search(str(t)) and path.parent.name != "scoring"]
    assert found == []
