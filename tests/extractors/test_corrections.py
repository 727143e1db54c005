import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from jinrolog.core import Channel, InputError, Player, Post, Role, Side, Store, UsageError, Village
from jinrolog.extractors import correct, extract, find_events
from jinrolog.extractors.corrections.applying import with_corrections
from jinrolog.extractors.corrections.parsing import parse_line

SEER, WOLF, FARMER, GIRL = NAMES = "司書 クララ", "神父 ジムゾン", "農夫 ヤコブ", "少女 リーザ"
TALK = [
    (1, SEER, "【占い師CO】です。"),
    (1, WOLF, "水晶なら私の部屋にもありますよ。"),
    (2, SEER, "【ヤコブは人間でした】"),
    (2, WOLF, "例の子については、お察しのとおりです。"),
]
ROLES = (Role.SEER, Role.WEREWOLF, Role.VILLAGER, Role.VILLAGER)
GAME = Village(
    "G044",
    "csv",
    Side.VILLAGE,
    2,
    2,
    tuple(Player(name, role, 2) for name, role in zip(NAMES, ROLES, strict=True)),
    tuple(Post(number, day, who, Channel.PUBLIC, text) for number, (day, who, text) in enumerate(TALK, 1)),
)
LINES = """\ufeff# 見直した箇所
ｇ４４：４　add　divined　りーざ　黒   # the claim below still comes first
G44:2 add co 占い師
G044:3 change divined ヤコブ → divined 少女 リーザ human
"""
CORRECTED = [
    (1, "co", None, None, False),
    (2, "co", None, None, True),
    (3, "divined", GIRL, "human", True),
    (4, "divined", GIRL, "werewolf", True),
]


@pytest.fixture
def store():
    with Store() as opened:
        opened.add([GAME])
        extract(opened, jobs=1)
        yield opened


@pytest.fixture
def write(tmp_path):
    def written(text):
        (tmp_path / "fixes.txt").write_text(text, encoding="utf-8")
        return tmp_path / "fixes.txt"

    return written


def events(store):
    return store.rows(
        "SELECT post_no, kind, target, species, rule_id = 'correction' FROM events ORDER BY seq"
    )


def test_corrections_are_marked_reach_the_statistics_and_survive_extract(store, write):
    extracted = store.rows("SELECT * EXCLUDE (seq) FROM candidates ORDER BY seq")
    corrected = correct(store, write(LINES))
    assert (corrected.lines, corrected.villages, corrected.failures) == (3, 1, ())
    for options in ({}, {"force": True}, {"filters": "paper"}, {}):
        assert extract(store, jobs=1, **options).corrected == corrected
        assert events(store) == CORRECTED
    assert store.rows("SELECT target FROM dropped WHERE reason = 'correction'") == [(FARMER,)]
    assert store.rows("SELECT formation, seers FROM formations") == [("2-0", "真狼")]
    assert store.rows("SELECT target FROM actions WHERE kind = 'divine'") == [(GIRL,)]
    assert store.rows("SELECT * EXCLUDE (seq) FROM uncorrected_candidates ORDER BY seq") == extracted


def test_a_line_that_is_deleted_is_taken_back(store, write):
    before = store.village("G044")
    correct(store, write(LINES + "G044:1 drop\n"))
    assert events(store) == CORRECTED[1:]
    assert correct(store, write("")).lines == 0
    assert store.village("G044") == before
    assert extract(store, jobs=1).up_to_date == 1


def test_an_event_that_the_rules_find_is_not_added_twice(store, write):
    before = events(store)
    assert correct(store, write("G044:1 add co seer")).failures == ()
    assert events(store) == before


@pytest.mark.parametrize(
    "line, cause",
    [
        ("G044:99 add co seer", "G044 has no post 99"),
        ("G045:1 add co seer", "has no village G045"),
        ("add co seer", "names no post"),
        ("G044:1", "after the post, write"),
        ("G044:1 change co medium", "after the post, write"),
        ("G044:1 add", "which event"),
        ("G044:1 add claim seer", "no kind of event 'claim'"),
        ("G044:1 add co king", "no role 'king'"),
        ("G044:1 add co seer ヤコブ", "write a role"),
        ("G044:3 add divined ヤコブ", "then human or werewolf"),
        ("G044:3 add divined ヤコブ 灰", "no verdict"),
        ("G044:3 add divined ペーター human", "no player is called ペーター"),
        ("G044:3 drop divined ヤコブ werewolf", f"no such event; it has divined {FARMER} human"),
        ("G044:2 change co medium -> co villager", "no such event; it has co seer"),
    ],
)
def test_a_line_that_does_not_fit_is_named_and_the_others_count(store, write, line, cause):
    path = write(LINES.partition("G044:3")[0] + line)
    corrected = correct(store, path)
    [failure] = corrected.failures
    assert failure.source == f"{path}:4" and cause in failure.cause
    assert corrected.lines == 2 and sum(row[-1] for row in events(store)) == 2


def test_an_unreadable_file_changes_nothing(store, write, tmp_path):
    correct(store, write(LINES))
    (tmp_path / "old.txt").write_bytes(b"G044:2 add co \x81")
    for name in ("old.txt", "none.txt"):
        with pytest.raises(InputError, match=name):
            correct(store, tmp_path / name)
    assert events(store) == CORRECTED


def test_talk_that_is_read_afresh_is_corrected_too(store, write):
    correct(store, write(LINES))
    read = with_corrections(find_events, store)
    assert tuple(event for event in read(GAME) if not event.dropped) == store.village("G044").events


@given(
    st.lists(
        st.sampled_from(["add", "drop", "change", "->", "co", "divined", "estimate", "seer", "白", *NAMES])
    )
)
def test_any_line_is_read_or_explained(words):
    try:
        correction = parse_line(" ".join(["G1:1", *words]), NAMES)
    except UsageError:
        return
    if correction.new:
        assert parse_line(f"G1:1 add {correction.new}", NAMES).new == correction.new


def test_the_command_names_bad_lines_and_evaluate_ignores_corrections(cli, write, tmp_path):
    db, labels = tmp_path / "logs.duckdb", tmp_path / "labels"
    with Store(db) as made:
        made.add([GAME])
        extract(made, jobs=1)
    labels.mkdir()
    (labels / "G044.json").write_text(json.dumps({"annotations": []}), encoding="utf-8")
    scores = cli("evaluate", "--db", db, labels, "--json")
    assert scores.code == 0
    code, out, err = cli("correct", write(LINES + "G044:9 drop"), "--db", db)
    assert (code, out) == (
        1,
        "Corrections: 3 applied, in 1 village.\n",
    ) and "fixes.txt:5: G044 has no post 9" in err
    assert cli("evaluate", "--db", db, labels, "--json") == scores
    assert "fixes.txt:5" in cli("extract", "--db", db, "--jobs", 1).err
