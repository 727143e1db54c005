import pytest
from hypothesis import given
from hypothesis import strategies as st

from jinrolog.core import EventKind, Role, Species
from jinrolog.sim import SKIP, Statement
from jinrolog.sim.play.sentences import sentence_of, statements_in


@pytest.mark.parametrize(
    ("said", "sentence"),
    [
        (None, "Over"),
        (SKIP, "Skip"),
        (Statement(EventKind.CO, Role.SEER), "COMINGOUT Agent[03] SEER"),
        (Statement(EventKind.ESTIMATE, Role.WEREWOLF, 0), "ESTIMATE Agent[01] WEREWOLF"),
        (Statement(EventKind.DIVINED, None, 14, Species.HUMAN), "DIVINED Agent[15] HUMAN"),
        (Statement(EventKind.WILL_VOTE, target=9), "VOTE Agent[10]"),
    ],
)
def test_seats_count_from_one_on_the_wire(said, sentence):
    assert sentence_of(said, 2) == sentence
    assert statements_in(sentence, 2, 15) == [said]


def test_a_compound_sentence_gives_each_statement():
    assert statements_in("AND (COMINGOUT Agent[01] MEDIUM) (IDENTIFIED Agent[02] WEREWOLF)", 0, 5) == [
        Statement(EventKind.CO, Role.MEDIUM),
        Statement(EventKind.IDENTIFIED, None, 1, Species.WEREWOLF),
    ]


@pytest.mark.parametrize("sentence", ["VOTE Agent[06]", "VOTE Agent[00]", "VOTE ANY", "おはよう", ""])
def test_what_names_no_player_is_a_skip(sentence):
    assert statements_in(sentence, 0, 5) == [SKIP]


@given(st.lists(st.sampled_from(["VOTE", "AND", "(", ")", "DIVINED", "HUMAN", "Agent[02]", "Agent[77]"])))
def test_no_sentence_names_a_seat_beyond_the_table(words):
    statements = statements_in(" ".join(words), 0, 5)
    assert statements and all(said is SKIP or said.target in range(5) for said in statements)
