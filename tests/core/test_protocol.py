import pytest
from hypothesis import given
from hypothesis import strategies as st

from jinrolog.core import Event, EventKind, Role, Species, UsageError
from jinrolog.core.protocol import (
    ROLE_BY_WORD,
    parse_sentence,
    read_events,
    seat_name,
    seat_number,
    write_sentence,
)

ME, YOU = "Agent[01]", "Agent[02]"
CLAIM, RESULT, VOTE = f"COMINGOUT {ME} SEER", f"DIVINED {YOU} HUMAN", f"VOTE {YOU}"


def stated(text):
    return [event.kind for event in read_events(text, speaker=ME, day=1)]


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        (CLAIM, ["co"]),
        (f"{ME} {CLAIM}", ["co"]),
        ("COMINGOUT Agent[1] SEER", ["co"]),
        (f"INQUESTED {YOU} WEREWOLF", ["identified"]),
        (f"AND ({CLAIM}) (DAY 1 ({RESULT})) ({CLAIM})", ["co", "divined"]),
        (f"BECAUSE (AND ({CLAIM})({RESULT})) ({VOTE})", ["co", "divined", "will_vote"]),
        (f"REQUEST({VOTE})", ["call_execute"]),
        (f"REQUEST ANY (AND ({VOTE}) (DIVINATION {YOU}))", ["call_execute", "call_divine"]),
        (f"NOT ({CLAIM})", ["deny_co"]),
        (f"NOT ({RESULT})", []),
        (f"NOT (AND ({CLAIM}) ({RESULT}))", []),
        (f"REQUEST {YOU} ({CLAIM})", []),
        (f"REQUEST ANY (NOT ({VOTE}))", []),
        (f"INQUIRE {YOU} ({RESULT})", []),
        (f"AND (INQUIRE ANY ({CLAIM})) ({VOTE})", ["will_vote"]),
        (f"OR ({CLAIM}) ({RESULT})", []),
        (f"XOR ({CLAIM}) ({RESULT})", []),
        (f"{YOU} {RESULT}", []),
        (f"DAY 1 ({YOU} AND ({RESULT}) ({VOTE}))", []),
        (f"COMINGOUT {YOU} SEER", []),
        ("VOTE ANY", []),
        ("AGREE TALK day1 ID:107", []),
        ("Over", []),
    ],
)
def test_what_a_sentence_states(text, kinds):
    assert parse_sentence(text) is not None
    assert stated(text) == kinds


@pytest.mark.parametrize(
    "text",
    ["", "おはよう", "VOTE", f"{VOTE} now", f"AND ({VOTE}", f"NOT {VOTE}", "NOT (" * 999 + VOTE + ")" * 999],
    ids=range(7),
)
def test_what_is_no_sentence(text):
    assert (parse_sentence(text), stated(text)) == (None, [])


@pytest.mark.parametrize(
    "event",
    [
        *(Event(1, 7, ME, EventKind.CO, role) for role in ROLE_BY_WORD.values()),
        Event(1, 7, ME, EventKind.DENY_CO, Role.SEER),
        Event(1, 7, ME, EventKind.ESTIMATE, Role.WEREWOLF, YOU),
        Event(1, 7, ME, EventKind.DIVINED, None, YOU, Species.WEREWOLF),
        Event(1, 7, ME, EventKind.IDENTIFIED, None, YOU, Species.HUMAN),
        *(Event(1, 7, ME, EventKind(kind), None, YOU) for kind in ("guarded", "will_vote", "call_execute")),
    ],
)
def test_what_is_written_reads_back(event):
    assert read_events(write_sentence(event), speaker=ME, day=1, post_no=7) == (event,)


@given(
    st.recursive(
        st.sampled_from([CLAIM, RESULT]),
        lambda inner: st.builds("AND ({}) ({})".format, inner, inner) | st.builds("DAY 2 ({})".format, inner),
        max_leaves=6,
    ),
    st.sampled_from(["REQUEST ANY", f"INQUIRE {YOU}", "NOT"]),
)
def test_nothing_under_a_request_question_or_denial_is_claimed(sentence, operator):
    assert stated(sentence)
    assert not {"co", "divined"} & set(stated(f"{operator} ({sentence})"))


def test_seats():
    assert seat_number(seat_name(3)) == 3
    with pytest.raises(UsageError, match="no AIWolf seat"):
        seat_number("ANY")
