"""The rulebook and its accuracy, on real games."""

import random
from dataclasses import replace

import pytest
import regex

from jinrolog.analysis.report.wording import Words
from jinrolog.core import Store
from jinrolog.extractors import audit_rules, evaluate, find_events, split_villages
from jinrolog.extractors.pipeline import events_from, match_village
from jinrolog.extractors.public import public_view
from jinrolog.extractors.text.matcher import find_matches, read_lines
from jinrolog.patterns import load_rules
from jinrolog.patterns.rule import Dialect

REACHED = {  # precision and recall on `check`, rounded down
    "co": (0.966, 0.977),
    "decision": (0.968, 0.938),
    "co_bodyguard": (0.960, 0.890),
    "guarded": (0.866, 0.812),
    "retract_co": (0.625, 0.576),
}
A_QUOTATION = 24  # characters; anything shorter is a formula that many players use
LONGEST_WORD = 14


@pytest.fixture(scope="module")
def store(real_db):
    with Store(real_db, read_only=True) as opened:
        yield opened


@pytest.fixture(scope="module")
def sample(store):
    return list(store.villages(sorted(split_villages("tune"))[::40], findings=False))


def test_accuracy_on_check_has_not_fallen(store, data):
    evaluation = evaluate(store, data / "bbs-g" / "annotations", split="check")
    scores = evaluation.scores.set_index("kind")
    assert len(evaluation.villages) == 41
    for kind, (precision, recall) in REACHED.items():
        assert scores["precision"][kind] >= precision, kind
        assert scores["recall"][kind] >= recall, kind


def test_every_rule_fires_and_none_is_covered_by_another(store):
    table = audit_rules(store)
    assert len(table) >= 477
    table = table[[Dialect.BBS in rule.dialects for rule in load_rules()]]
    assert list(table["id"][table["hits"] == 0]) == []
    assert list(table["id"][table["covered_by"].notna()]) == []


def test_every_reason_for_a_drop_has_its_japanese(store):
    words, reasons = Words("ja"), store.rows("SELECT DISTINCT reason FROM dropped")
    assert [reason for (reason,) in reasons if words.translate("reason", reason) == reason] == []


def test_no_rule_names_a_village_or_spells_out_a_sentence():
    memorised = regex.compile(
        rf"\b[FG][0-9]{{3}}|[\p{{Han}}\p{{Hiragana}}\p{{Katakana}}ー]{{{LONGEST_WORD + 1}}}"
    )
    words = {rule.id: regex.sub(r"\[.*?\]", ".", rule.pattern) for rule in load_rules()}
    assert [name for name, pattern in words.items() if memorised.search(f"{name} {pattern}")] == []


def test_no_example_quotes_a_post(store):
    texts = [
        text for rule in load_rules() for text in (*(e.text for e in rule.examples), *rule.counterexamples)
    ]
    passages = {text[at : at + A_QUOTATION] for text in texts for at in range(len(text) - A_QUOTATION + 1)}
    sql = "SELECT passage FROM unnest(?) AS each(passage) SEMI JOIN posts ON contains(text, passage)"
    assert store.rows(sql, [sorted(passages)]) == []


def test_true_roles_change_no_event(sample):
    for village in sample:
        roles = random.Random(0).sample([player.role for player in village.players], len(village.players))
        players = tuple(replace(each, role=role) for each, role in zip(village.players, roles, strict=True))
        assert find_events(replace(village, players=players, winner=None)) == find_events(village)


def test_the_index_changes_no_match(sample):
    lines = read_lines(public_view(sample[0]))
    fast, slow = (find_matches(lines, load_rules(), indexed=indexed) for indexed in (True, False))
    assert [(m.rule, m.order, m.span) for m in fast] == [(m.rule, m.order, m.span) for m in slow]


def test_trying_rules_only_on_useful_lines_changes_no_event(sample):
    for village in sample:
        assert find_events(village) == events_from(*match_village(village), "all")
