"""English talk, in invented sentences."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jinrolog.core import Channel, Death, Fate, Morning, Player, Post, Village
from jinrolog.extractors import Listener, explain_sentence, find_events

NAMES = ("Ada", "Ben", "Cleo", "May", "Agent[05]")


def heard(*lines, day=1):
    """What the listener makes of the last of Ada's lines. On day 2 Cleo has been executed."""
    listener = Listener(NAMES)
    for event in (Morning(1), Death(1, 2, Fate.EXECUTED), Morning(2))[: 2 * day - 1]:
        listener.apply(event)
    said = [listener.hear(0, line) for line in lines][-1]
    named = ((kind, role, seat is not None and NAMES[seat], species) for kind, role, seat, species in said)
    return [" ".join(filter(None, parts)) for parts in named]


@pytest.mark.parametrize(
    ("text", "result"),
    [
        ("I am the Seer. I checked Ben last night, and Ben is a werewolf.", "Ben werewolf"),
        ("No, I’m the real Seer. Cleo is human.", "Cleo human"),
        ("I divined  @Ben  overnight — HUMAN.", "Ben human"),
        ("I looked into Mr. Ben, and guess what? He's a wolf!", "Ben werewolf"),
        ("@Cleo, I checked you, and you're not a werewolf.", "Cleo human"),
        ("Seer here. My vision revealed May to be human.", "May human"),
        ("I investigated Agent[05]. The result was **Werewolf**.", "Agent[05] werewolf"),
        ("I checked Ben and found he is a werewolf.", "Ben werewolf"),
        ("Ada is the Seer! I peeked at Ben and he was human!", "Ben human"),
        ("Seer CO: Ben black.", "Ben werewolf"),
        ("My claim is seer. Ben is innocent.", "Ben human"),
        ("I divined last night and was told that Ben is a werewolf.", "Ben werewolf"),
        ("I am the seer, and I have discerned Ben. The truth is plain: Ben is the werewolf.", "Ben werewolf"),
        ("As your seer, I can confirm that Ben is on the village's side.", "Ben human"),
        ("Last night's divination showed Ben is human, I'm the seer.", "Ben human"),
    ],
)
def test_a_seer_claims_and_gives_a_result(text, result):
    assert heard(text) == ["co seer", f"divined {result}"]


@pytest.mark.parametrize(
    ("text", "species"),
    [
        ("Night 1 result: Ben (Werewolf)", "werewolf"),
        ("The spirits revealed Ben to be a werewolf.", "werewolf"),
        ("I checked Ben and got a werewolf result.", "werewolf"),
        ("I looked into Ben's soul and saw a wolf.", "werewolf"),
        ("The werewolf is Ben. I divined him last night.", "werewolf"),
        ("My check on Ben returned Werewolf.", "werewolf"),
        ("I divined Ben as human. Sorry, I meant werewolf.", "werewolf"),
        ("I have a white result on Ben.", "human"),
        ("I cleared Ben last night.", "human"),
        ("I divined Ben and found no trace of the wolf.", "human"),
    ],
)
def test_a_result_after_the_claim(text, species):
    assert f"divined Ben {species}" in heard("I am the seer.", text)


@pytest.mark.parametrize(("earlier", "said"), [([], ["divined Cleo human"]), (["I checked May: human."], [])])
def test_an_executed_player_can_only_have_been_divined_on_an_earlier_night(earlier, said):
    listener = Listener(NAMES)
    listener.apply(Morning(1))
    for line in ("I am the seer.", *earlier):
        listener.hear(0, line)
    listener.apply(Death(1, 2, Fate.EXECUTED))
    listener.apply(Morning(2))
    told = listener.hear(0, "I checked Cleo: human.")
    assert [f"{each.kind} {NAMES[each.target]} {each.species}" for each in told if each.species] == said


@pytest.mark.parametrize(
    "text",
    [
        "I read Ben as a villager.",
        "I saw Ben as a wolf because of his vote.",
        "Ben is a werewolf or possessed.",
        "Cleo checked Ben and he was human.",
        "Cleo says Ben is a werewolf.",
        "If Ben is a werewolf, we win.",
        "Is it true that Ben was human?",
        "I think Ben is a werewolf.",
        "I never said Ben was a wolf.",
        "Cleo's result shows Ben is human.",
        'Cleo wrote "I divined Ben as human" earlier.',
        "Ben may be a werewolf.",
    ],
)
def test_a_seers_other_words_are_no_result(text):
    assert [said for said in heard("I am the seer.", text) if said.startswith("divined")] == []


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        (["I'm the medium, and Cleo was human."], ["co medium", "identified Cleo human"]),
        (["I am the medium. The executed player was a werewolf."], ["co medium", "identified Cleo werewolf"]),
        (["I'm the bodyguard. I protected Ben."], ["co bodyguard", "guarded Ben"]),
        (["I am the seer.", "I retract my claim."], ["retract_co seer"]),
        (["I am the seer.", "Fine, I'm not the seer."], ["retract_co seer"]),
        (["If I were the seer, I would say so."], []),
        (["Why do you think I am the werewolf?"], []),
        (["Ben says I am the werewolf."], []),
        (["Ben thinks I'm a wolf."], []),
        (["I am the seer. Just kidding!"], []),
        (["I may vote for May."], []),
        (["I will vote for May."], ["will_vote May"]),
        (["I won't vote for Ben."], []),
        (["I don't think we should vote for Ben."], []),
        (["Let's execute Ben, not May."], ["call_execute Ben"]),
        (["Seer, please check Ben."], ["call_divine Ben"]),
        (["Ben looks suspicious, but I trust May."], ["estimate werewolf Ben", "estimate villager May"]),
        (["I don't think Ben is suspicious."], []),
    ],
    ids=str,
)
def test_other_statements(lines, said):
    assert heard(*lines, day=2) == said


def test_the_listener_follows_the_language_of_each_line():
    listener = Listener(["レン", "Ben"])
    listener.apply(Morning(1))
    lines = ["I will vote for レン.", "レン", "レンに投票します。"]
    assert [(len(listener.hear(1, line)), listener.language) for line in lines] == [
        (1, "en"),
        (0, "en"),
        (1, "ja"),
    ]


def test_a_sentence_is_explained_in_its_language():
    assert explain_sentence("Ben was human?").findings[0].outcome == "doubted: a question"


WORDS = ["I", "you", "he", "am the seer", "checked", "is", "human", ",", " ", "@", "*", "İ", *NAMES]


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(WORDS), max_size=12).map(" ".join))
def test_an_event_points_at_words_of_its_post(words):
    text = f"{words}. Then  I will  vote, for @Ben."
    players = tuple(Player(name, None, 1) for name in NAMES)
    village = Village("test-1", "aiwolf-nl", None, 1, 1, players, (Post(1, 1, "Ada", Channel.PUBLIC, text),))
    assert "I will  vote, for @Ben" in [text[e.span_start : e.span_end] for e in find_events(village)]
