"""Every wording of each language is heard as it is meant, and every reason is true."""

import re
from itertools import cycle
from random import Random

import pytest

from jinrolog.core import EventKind, Role, Species
from jinrolog.core.casts import CASTS
from jinrolog.core.public_events import Ballot, Death, Morning, Statement, TalkTurn
from jinrolog.core.records import Fate
from jinrolog.patterns.phrases import faults_against, load_phrases
from jinrolog.sim.play.view import Board
from jinrolog.sim.talk.conversation import Conversation, talk_language
from jinrolog.sim.talk.speaker import Speaker, length
from jinrolog.sim.talk.topics import Topic, reasons_for

NAMES = {
    "ja": ["アオイ", "レン", "ツバキ", "クリスティーナ", "ハルト", "コハク", "ナギ", "ユズ", "ソウタ"],
    "en": ["Ada", "Ben", "Cora", "Christina", "Elsa", "Finn", "Gwen", "Hugo", "Iris"],
}
ME, TARGET, BY, EXECUTED, VICTIM = 0, 3, 1, 7, 8
PHRASES = {lang: load_phrases("phrases", lang) for lang in NAMES}
K = EventKind


def claim(role):
    return Statement(K.CO, role)


def result(target, species, kind=K.DIVINED):
    return Statement(kind, None, target, species)


def about(kind, role=None, target=TARGET):
    return Statement(kind, role, target)


def scene(*talk, votes=None):
    """The morning of day 2, and then this talk, as pairs of a speaker and a statement."""
    state = Board.of(CASTS["aiwolf9"]).state
    ballot = Ballot(1, 0, votes or {})
    night = [Death(1, EXECUTED, Fate.EXECUTED), Death(1, VICTIM, Fate.ATTACKED)]
    for event in (Morning(1), ballot, *night, Morning(2), *(TalkTurn(2, 0, *each) for each in talk)):
        state.apply(event)
    return state


def heard(lang, text, *before, whispered=False):
    talk = Conversation(NAMES[lang], Board.of(CASTS["aiwolf9"], scene()), talk_language(lang), Random(0))
    for said in before:
        talk.hear(ME, filled(lang, PHRASES[lang]["statements"][said.kind], said)[0])
    return (talk.hear_whisper if whispered else talk.hear)(ME, text)


def variants(wording):
    """The wording with each choice taken at least once."""
    choices = [piece.split("|") for piece in re.split(r"\[([^][]*)\]", wording)]
    return {"".join(each[n % len(each)] for each in choices) for n in range(max(map(len, choices)))}


def plain_voices(lang):
    return {name: voice for name, voice in PHRASES[lang]["voices"].items() if "like" not in voice}


def filled(lang, phrase, said=None):
    said, names, phrases = said or about(None, Role.SEER), NAMES[lang], PHRASES[lang]
    slots = {"me": names[ME], "name": names[TARGET], "role": phrases["roles"].get(said.role), "count": 3}
    return sorted(
        {
            text.format(
                target=voice["name"].format(name=names[said.target or 0]),
                by=voice["name"].format(name=names[BY]),
                species=species,
                **slots,
            )
            for name, voice in plain_voices(lang).items()
            for wording in (phrase[name] if isinstance(phrase, dict) else phrase)
            for text in variants(wording)
            for species in (variants(phrases["words"][said.species]) if said.species else [""])
        }
    )


def misheard(lang, texts, meant, *before, **options):
    assert all(length(text) <= PHRASES[lang]["line_length"] for text in texts)
    return {text: got for text in texts if (got := heard(lang, text, *before, **options)) != meant}


SEER, MEDIUM, GUARD = claim(Role.SEER), claim(Role.MEDIUM), claim(Role.BODYGUARD)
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
        (SEER, result(TARGET, Species.WEREWOLF)),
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
    assert set(PHRASES["ja"]["statements"]) == tested >= set(EventKind)


@pytest.mark.parametrize("name", ["phrases", "hearing", "play"])
def test_both_languages_have_every_key(name):
    files = [load_phrases(name, lang) for lang in NAMES]
    assert [*faults_against(*files), *faults_against(*reversed(files))] == []


@pytest.mark.parametrize(
    ("wording", "fault"),
    [
        (None, "it lacks replies.noted"),
        (["Yes, {who}."], "replies.noted has the unknown slot {who}"),
        ("Yes.", "replies.noted has no list of wordings for the voice childlike"),
    ],
)
def test_a_fault_in_a_users_language_is_named(wording, fault):
    english = PHRASES["en"]
    assert (
        next(faults_against(english, english | {"replies": english["replies"] | {"noted": wording}})) == fault
    )


@pytest.mark.parametrize("lang", NAMES)
def test_a_statement_is_heard_as_meant(lang):
    wrong = {}
    for key, said, before in MEANINGS:
        wrong |= misheard(lang, filled(lang, PHRASES[lang]["statements"][key], said), [said], *before)
    for key, phrase in PHRASES[lang]["findings"].items():
        said = about(K.WILL_VOTE) if key == "forced_win" else about(K.ESTIMATE, Role.WEREWOLF)
        wrong |= misheard(lang, filled(lang, phrase), [said])
    attacks = filled(lang, PHRASES[lang]["statements"]["attack"])
    assert wrong | misheard(lang, attacks, [about(K.WILL_VOTE)], whispered=True) == {}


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
    assert heard("ja", text, whispered=True) == (
        [] if victim is None else [about(K.WILL_VOTE, target=victim)]
    )


@pytest.mark.parametrize("before", [(), (SEER,)])
@pytest.mark.parametrize("lang", NAMES)
def test_remarks_and_replies_state_nothing(lang, before):
    tables = PHRASES[lang]
    phrases = [*tables["remarks"].values(), *tables["replies"].values()]
    phrases += [tables["statements"][key] for key in ("ack_execute", "ack_attack")]
    assert misheard(lang, [text for phrase in phrases for text in filled(lang, phrase)], [], *before) == {}


@pytest.mark.parametrize("lang", NAMES)
def test_a_reason_leaves_its_statement_as_it_is(lang):
    reasons = filled(lang, [wording for each in PHRASES[lang]["reasons"].values() for wording in each])
    sentence, wrong = filled(lang, PHRASES[lang]["statements"]["will_vote"])[0], {}
    voices = cycle(plain_voices(lang).values())
    for joint in ("reason_first", "reason_last", "reason_alone"):
        texts = [
            next(voices)[joint].format(reason=why, Reason=why, sentence=sentence, clause=sentence[:-1])
            for why in reasons
        ]
        wrong |= misheard(lang, texts, [] if joint == "reason_alone" else [about(K.WILL_VOTE)], SEER)
    assert wrong == {}


@pytest.mark.parametrize(
    ("lang", "profile", "voice"),
    [
        ("ja", "年齢: 12\n性別: 男性\n性格: 甘えん坊。", "boyish"),
        ("ja", "年齢: 34\n性別: 男性\n性格: 豪快な親分肌。", "rough"),
        ("ja", "年齢: 17\n性別: 女性\n性格: おしゃべり。", "casual"),
        ("ja", "年齢: 70\n性別: 女性\n性格: 物静か。", "polite"),
        ("en", "Age: 9\nGender: female\nPersonality: shy", "childlike"),
        ("en", "Age: 31\nGender: male\nPersonality: a cheerful cook", "casual"),
        ("en", "Age: 64\nGender: male\nPersonality: a grave judge", "polite"),
    ],
)
def test_a_profile_chooses_the_voice(lang, profile, voice):
    speaker = Speaker(NAMES[lang], PHRASES[lang], Random(0))
    assert speaker.choose_voice(ME, profile) == voice
    sentences = [speaker.sentence(scene(), ME, SEER, 50) for _ in range(4)]
    assert misheard(lang, sentences, [SEER]) == {}
    assert ("僕" in "".join(sentences)) == (voice == "boyish")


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
    speaker, state = Speaker(NAMES["ja"], PHRASES["ja"], Random(1)), scene(votes={TARGET: ME})
    sentences = [
        speaker.sentence(state, ME, about(K.WILL_VOTE), room, [Topic("voted_for_me")]) for _ in range(5)
    ]
    assert len(set(sentences)) >= 4 and max(map(length, sentences)) <= room
    assert sum("昨日" in sentence for sentence in sentences) == {22: 0, 50: 2}[room]
