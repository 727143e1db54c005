"""Every rule's examples are its tests."""

import pytest
from talk_villages import readings

from jinrolog.patterns import load_rules
from jinrolog.patterns.loader import check_rule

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
