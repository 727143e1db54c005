import json
import unicodedata
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sample_records import SEER, WOLF, village

from jinrolog.core import Channel, Post, Store, UsageError, Village, search
from jinrolog.core.store.folded_patterns import compile_folded, fold, unfolded_span

ALPHABET = "かがカガｶﾞ\u3099はﾊﾟパcCｃＣ1１①.…!！‼㌔きろ占 　\n(（[]\\-"
TEXTS = ["占いＣＯ。ﾔｺﾌﾞは白", "占いco、やこぶは黒（２回目）", "えーと…ガード成功", "ｶﾞｰﾄﾞ", "カード"]


def in_any_width_and_kana(text):
    plain = unicodedata.normalize("NFKC", text).lower()
    return "".join(chr(ord(each) - 0x60) if "ァ" <= each <= "ヶ" else each for each in plain)


@pytest.fixture(scope="module")
def store():
    with Store() as opened:
        later = village("G002", TEXTS[:1])
        opened.add(
            [village(texts=TEXTS), replace(later, posts=(replace(later.posts[0], day=3, speaker=WOLF),))]
        )
        yield opened


@pytest.fixture(scope="module")
def jumble():
    from random import Random

    rng = Random(0)
    texts = ["".join(rng.choices(ALPHABET, k=rng.randint(1, 12))) for _ in range(600)]
    with Store() as opened:
        opened.add([village(texts=texts)])
        yield opened, texts


def found(store, text, **options):
    return [hit.text[hit.span_start : hit.span_end] for hit in search(store, text, villages="g1", **options)]


@pytest.mark.parametrize(
    "phrase, words",
    [
        ("占いCo", ["占いＣＯ", "占いco"]),
        ("ヤコブ", ["ﾔｺﾌﾞ", "やこぶ"]),
        ("がーど", ["ガード", "ｶﾞｰﾄﾞ"]),
        ("ｶｰﾄﾞ", ["カード"]),
        ("かーと", []),
        ("(2", ["（２"]),
        ("と...が", ["と…ガ"]),
        ("占.", []),
    ],
)
def test_a_phrase_is_found_in_any_spelling(store, phrase, words):
    assert found(store, phrase) == words


@pytest.mark.parametrize(
    "pattern, words",
    [
        (r"ヤコブ.[白黒]", ["ﾔｺﾌﾞは白", "やこぶは黒"]),
        (r"（\d回", ["（２回"]),
        (r"^[ァ-ヶー]+$", ["ｶﾞｰﾄﾞ", "カード"]),
        (r"(?P<Role>占|霊)いCO(?=。)", ["占いＣＯ"]),
        (r"(?=.*黒)(?=.*co)占", ["占"]),
        (r"…+\u30ac", ["…ガ"]),
        (r"成功\S*", ["成功"]),
    ],
)
def test_a_regular_expression_is_folded_too(store, pattern, words):
    assert found(store, pattern, regex=True) == words


@given(st.text(ALPHABET, min_size=1, max_size=3))
def test_a_phrase_finds_what_folding_every_post_would(jumble, phrase):
    store, texts = jumble
    expected = [text for text in texts if in_any_width_and_kana(phrase) in in_any_width_and_kana(text)]
    assert [hit.text for hit in search(store, phrase, channels="public")] == expected


PIECES = [
    "カ",
    "ｶﾞ",
    "C",
    "１",
    "…",
    ".",
    r"\d",
    "[がc]",
    "[^か]",
    "(は|パ)",
    "(?!c)",
    "(?<=き)",
    "1?",
    "か+",
    "^",
    "ろ*",
]


@settings(max_examples=100)
@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=3).map("".join))
def test_the_database_holds_back_no_match_of_a_regular_expression(jumble, pattern):
    store, texts = jumble
    expected = [text for text in texts if compile_folded(pattern, regex=True).search(fold(text))]
    assert [hit.text for hit in search(store, pattern, regex=True, channels="public")] == expected


@settings(max_examples=300)
@given(*[st.text(ALPHABET, max_size=5)] * 2, st.text("がガcＣ…‼㌔占", min_size=1, max_size=3) | st.just("ﾊﾟｶﾞ"))
def test_a_span_maps_back_to_the_words_as_written(before, after, words):
    start = len(fold(before))
    text = f"{before}{words}占{after}"
    assert unfolded_span(text, start, start + len(fold(words))) == (len(before), len(before + words))


def test_a_search_is_narrowed(store):
    def places(**options):
        return [(hit.village, hit.post_no) for hit in search(store, "白", **options)]

    assert places() == places(roles=["占い師", "WEREWOLF"]) == [("G001", 1), ("G002", 1)]
    assert (
        places(roles="人狼")
        == places(days="２〜３")
        == places(days=3)
        == places(speaker="じむ")
        == [("G002", 1)]
    )
    assert places(channels="wolf") == []


@pytest.mark.parametrize(
    "options",
    [{"regex": True}, {"roles": "王様"}, {"days": "3-1"}, {"channels": "radio"}, {"speaker": "誰か"}],
)
def test_a_wrong_search_is_explained(store, options):
    with pytest.raises(UsageError):
        search(store, "(白", **options)


def test_the_command_prints_lines_or_json(cli, tmp_path):
    with Store(tmp_path / "logs.duckdb") as made:
        made.add([village(texts=["白"] * 60)])
    command = ("search", "白", "--db", tmp_path / "logs.duckdb")
    code, out, err = cli(*command, "--day", "１", "--village", "Ｇ１")
    assert (code, out.count("\n")) == (0, 50) and out.startswith(f"G001:1  day 1  {SEER} (seer)  白\n")
    assert err.startswith("60 posts in 1 village. The first 50")
    hits = json.loads(cli(*command, "--json").out)
    assert len(hits) == 60
    assert (
        hits[0].items() >= {"village": "G001", "post_no": 1, "day": 1, "speaker": SEER, "text": "白"}.items()
    )
    assert json.loads(cli(*command, "--json", "--role", "medium").out) == []


@pytest.mark.parametrize("pattern", [r"(\w+\s?)+狼$", r"(\w|\w\w)+\1狼$", "(あ{9999}){9999}"])
def test_a_regular_expression_cannot_run_for_ever(pattern, monkeypatch):
    monkeypatch.setattr("jinrolog.core.store.searching._SECONDS_IN_HAND", 0.01)
    post = Post(1, 1, "ハル", Channel.PUBLIC, "あ" * 3000 + "。狼は誰")
    with Store() as store, pytest.raises(UsageError, match=r"too long|characters"):
        store.add([Village("G001", "csv", None, 2, 1, (), (post,))])
        search(store, pattern, regex=True)
