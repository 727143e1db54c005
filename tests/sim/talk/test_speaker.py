"""Every wording in patterns/ja/phrases.toml is heard as it is meant, and every reason is true."""

import re
from itertools import product
from random import Random

import pytest

from jinrolog.core import EventKind, Role, Species
from jinrolog.core.casts import CASTS
from jinrolog.core.public_events import Ballot, Death, Morning, Statement, TalkTurn
from jinrolog.core.records import Fate
from jinrolog.core.state import PublicState
from jinrolog.sim.talk.conversation import Conversation, japanese
from jinrolog.sim.talk.speaker import Speaker, length
from jinrolog.sim.talk.topics import Topic, reasons_for

NAMES = ["アオイ", "レン", "ツバキ", "クリスティーナ", "ハルト", "コハク", "ナギ", "ユズ", "ソウタ"]
ME, TARGET, BY, EXECUTED, VICTIM = 0, 3, 1, 7, 8
PHRASES = japanese().phrases
K = EventKind


def claim(role):
    return Statement(K.CO, role)


def result(target, species, kind=K.DIVINED):
    return Statement(kind, None, target, species)


def about(kind, role=None, target=TARGET):
    return Statement(kind, role, target)


def scene(*talk, votes=None):
    """The morning of day 2, and then this talk, as pairs of a speaker and a statement."""
    state = PublicState(9, 1, CASTS["aiwolf9"].roles)
    ballot = Ballot(1, 0, votes or {})
    night = [Death(1, EXECUTED, Fate.EXECUTED), Death(1, VICTIM, Fate.ATTACKED)]
    for event in (Morning(1), ballot, *night, Morning(2), *(TalkTurn(2, 0, *each) for each in talk)):
        state.apply(event)
    return state


def heard(text, *before, whispered=False):
    talk = Conversation(NAMES, scene(), japanese(), Random(0))
    for line in before:
        talk.hear(ME, line)
    return (talk.hear_whisper if whispered else talk.hear)(ME, text)


def variants(wording):
    pieces = re.split(r"\[([^][]*)\]", wording)
    return {"".join(each) for each in product(*(piece.split("|") for piece in pieces))}


def filled(wordings, voice, said=None):
    said = said or about(None, Role.SEER)
    name = PHRASES["voices"][voice]["name"].format
    role = said.role and PHRASES["roles"].get(said.role, said.role.japanese)
    slots = {"target": name(name=NAMES[said.target or 0]), "by": name(name=NAMES[BY]), "me": NAMES[ME]}
    slots["name"] = NAMES[TARGET]
    return sorted(
        text.format(role=role, species=species, count=3, **slots)
        for wording in wordings
        for text in variants(wording)
        for species in (variants(PHRASES["words"][said.species]) if said.species else [""])
    )


SEER, MEDIUM, GUARD = "私は占い師です。", "私は霊媒師です。", "私は騎士です。"
POWERS = (Role.SEER, Role.MEDIUM, Role.BODYGUARD)
MEANINGS = [  # a phrase, the statement that it words, and what its speaker has said before
    *((key, claim(role), ()) for key in ("co", "co_counter", "co_again") for role in POWERS),
    ("co_villager", claim(Role.VILLAGER), (SEER,)),
    *(("co_confession", claim(role), (SEER,)) for role in (Role.WEREWOLF, Role.POSSESSED)),
    *(("deny_co", Statement(K.DENY_CO, role), ()) for role in (*POWERS, Role.WEREWOLF)),
    ("retract_co", Statement(K.RETRACT_CO, Role.SEER), (SEER,)),
    ("retract_co", Statement(K.RETRACT_CO, Role.BODYGUARD), (GUARD,)),
    *(("divined", result(TARGET, species), (SEER,)) for species in Species),
    *(("identified", result(EXECUTED, species, K.IDENTIFIED), (MEDIUM,)) for species in Species),
    (
        "retract_result",
        result(TARGET, Species.WEREWOLF, K.RETRACT_RESULT),
        (SEER, "クリスティーナさんを占ったら人狼でした。"),
    ),
    ("guarded", about(K.GUARDED), (GUARD,)),
    *(("estimate", about(K.ESTIMATE, role), ()) for role in (*POWERS, Role.POSSESSED)),
    *((f"estimate_{role}", about(K.ESTIMATE, role), ()) for role in (Role.WEREWOLF, Role.VILLAGER)),
    *((key, about(K.WILL_VOTE), ()) for key in ("will_vote", "will_vote_too", "will_vote_changed")),
    *((key, about(K.CALL_EXECUTE), ()) for key in ("call_execute", "decide_execute")),
    *((f"decide_execute_{case}", about(K.CALL_EXECUTE), ()) for case in ("again", "too")),
    *((key, about(K.CALL_DIVINE), ()) for key in ("call_divine", "decide_divine")),
    ("decide_divine_own", about(K.CALL_DIVINE), (SEER,)),
]


def test_every_kind_of_statement_has_wordings_that_are_tested():
    tested = {key for key, _, _ in MEANINGS} | {"attack", "ack_execute", "ack_attack"}
    assert set(PHRASES["statements"]) == tested >= set(EventKind)


@pytest.mark.parametrize(("key", "said", "before"), MEANINGS, ids=[f"{m[0]}-{m[1].role}" for m in MEANINGS])
def test_a_statement_is_heard_as_meant(key, said, before):
    texts = [text for voice, each in PHRASES["statements"][key].items() for text in filled(each, voice, said)]
    assert {text: got for text in texts if (got := heard(text, *before)) != [said]} == {}
    assert all(length(text) <= 50 and "," not in text for text in texts)


def test_an_attack_is_heard_among_werewolves():
    texts = [text for voice, each in PHRASES["statements"]["attack"].items() for text in filled(each, voice)]
    assert [text for text in texts if heard(text, whispered=True) != [about(K.WILL_VOTE)]] == []


@pytest.mark.parametrize(
    ("text", "victim"),
    [
        ("レン噛みでどう？", BY),
        ("襲撃先はレンさんにしよう", BY),
        ("レンは噛まないでおこう", None),
        ("レンを襲うのは危ないよ", None),
        ("明日はレンに投票します。", None),
        ("ユズを襲おう", None),  # who is dead
    ],
)
def test_whispers_of_others(text, victim):
    assert heard(text, whispered=True) == ([] if victim is None else [about(K.WILL_VOTE, target=victim)])


@pytest.mark.parametrize("before", [(), (SEER,), (MEDIUM,)])
@pytest.mark.parametrize("table", ["remarks", "replies"])
def test_remarks_and_replies_state_nothing(table, before):
    phrases = [
        *PHRASES[table].values(),
        *(PHRASES["statements"][key] for key in ("ack_execute", "ack_attack")),
    ]
    texts = [text for phrase in phrases for voice, each in phrase.items() for text in filled(each, voice)]
    assert {text: got for text in texts if (got := heard(text, *before))} == {}
    assert all(length(text) <= 50 and "," not in text for text in texts)


@pytest.mark.parametrize("voice", PHRASES["voices"])
@pytest.mark.parametrize("before", [(), (SEER,)])
def test_a_reason_leaves_its_statement_as_it_is(voice, before):
    reasons = filled([wording for each in PHRASES["reasons"].values() for wording in each], voice)
    sentence, joints = filled(PHRASES["statements"]["will_vote"][voice], voice)[0], PHRASES["voices"][voice]
    meant = {"reason_first": [about(K.WILL_VOTE)], "reason_last": [about(K.WILL_VOTE)], "reason_alone": []}
    texts = {
        joints[j].format(reason=reason, sentence=sentence): meant[j] for reason in reasons for j in meant
    }
    assert {text: got for text in texts if (got := heard(text, *before)) != texts[text]} == {}


BLACK_ON_TARGET = result(TARGET, Species.WEREWOLF)


@pytest.mark.parametrize(
    ("state", "reasons"),
    [
        (scene(), []),
        (scene((BY, BLACK_ON_TARGET)), [Topic("black", by=BY), Topic("no_white")]),
        (scene((BY, BLACK_ON_TARGET), (BY, Statement(K.RETRACT_CO, Role.SEER))), []),
        (scene((BY, result(TARGET, Species.HUMAN))), []),
        (scene((ME, BLACK_ON_TARGET)), [Topic("own_black"), Topic("no_white")]),
        (scene((TARGET, result(ME, Species.WEREWOLF))), [Topic("accused_me")]),
        (scene((ME, claim(Role.MEDIUM)), (TARGET, claim(Role.MEDIUM))), [Topic("rival")]),
        (
            scene((BY, claim(Role.MEDIUM)), (TARGET, claim(Role.MEDIUM))),
            [Topic("contested", role=Role.MEDIUM)],
        ),
        (scene(votes={TARGET: ME}), [Topic("voted_for_me")]),
        (scene(votes={TARGET: VICTIM}), [Topic("voted_for_victim", by=VICTIM)]),
        (scene(votes={TARGET: EXECUTED}), []),
        (scene((BY, about(K.CALL_EXECUTE))), [Topic("called", by=BY)]),
    ],
)
def test_reasons_for_a_vote_are_facts(state, reasons):
    assert reasons_for(state, ME, about(K.WILL_VOTE)) == reasons


@pytest.mark.parametrize("room", [22, 50])
def test_sentences_vary_and_give_a_reason_where_there_is_room(room):
    speaker, state = Speaker(NAMES, PHRASES, Random(1)), scene(votes={TARGET: ME})
    sentences = [speaker.sentence(state, ME, about(K.WILL_VOTE), room) for _ in range(5)]
    assert len(set(sentences)) >= 4 and max(map(length, sentences)) <= room
    assert sum("昨日" in sentence for sentence in sentences) == {22: 0, 50: 2}[room]
