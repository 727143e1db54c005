"""Folding, names and nicknames, and the way back to the original post."""

import re
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from talk_villages import FULL, line, names, short, village

from jinrolog.extractors import find_events
from jinrolog.extractors.public import public_view
from jinrolog.extractors.text.lines import mark_names, tidy_each
from jinrolog.extractors.text.literal_index import candidate_lines
from jinrolog.extractors.text.matcher import find_matches, read_lines
from jinrolog.extractors.text.names import Names
from jinrolog.patterns import load_rules
from jinrolog.patterns.folding import fold_kana, fold_width
from jinrolog.patterns.required_literals import required_literals

PIECES = [
    *"【】「」（）、。！？…はがのもを 　ﾞ@→▼●○白黒狼霊占狩非農娘年\n",
    *(
        "ヤコブ",
        "ﾊﾟﾒﾗ",
        "リーザちゃん",
        "私",
        "占い師",
        "霊能者",
        "ＣＯ",
        "人間",
        "人狼",
        "です",
        "でした",
        "確認",
    ),
    *("撤回", "じゃない", "結果", "判定", "を占った", "護衛", "本決定", "セット", ">>12", "𠮷"),
]
TALK = st.lists(st.sampled_from(PIECES), max_size=14).map("".join)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("農夫 ヤコブさん", ["ヤコブ"]),
        ("羊飼いのカタリナ", ["カタリナ"]),
        ("神父さまと村長", ["ジムゾン", "ヴァルター"]),
        ("▼農●娘", ["ヤコブ", "パメラ"]),
        ("屋兵兵", ["オットー", "シモン", "シモン"]),
        ("ﾊﾟﾒﾗとぱめら", ["パメラ", "パメラ"]),
        ("フリとリデルとペタ君", ["フリーデル", "フリーデル", "ペーター"]),
        ("僕とわし", ["シモン", "シモン"]),
        ("来年はリアルが忙しい。書いたものを回して", []),
    ],
)
def test_names_resolve_against_the_cast(text, named):
    assert [short(mention.player) for mention in line(text).mentions] == named


def test_a_character_who_is_not_in_the_cast_is_nobody():
    assert Names([FULL["ヤコブ"]]).find("パメラと娘", FULL["ヤコブ"]) == []


def test_other_casts_have_names_too():
    names = Names(["Agent[01]", "Agent[12]", "ミナト", "Rin"])
    found = names.find("agent[01]とagent12、ミナトさん、rinとspring", "Rin")
    assert [mention.player for mention in found] == ["Agent[01]", "Agent[12]", "ミナト", "Rin"]


def named_in_last(*posts):
    return [short(each.player) for each in read_lines(public_view(village(*posts)))[-1].mentions]


def test_a_nickname_is_learnt_from_whose_posts_it_cites():
    cited = [(1, "ヤコブ", "おはよう"), *((1, who, "ボス>>1 同感") for who in ("パメラ", "リーザ", "クララ"))]
    assert named_in_last(*cited, (1, "シモン", "ボスは人間")) == ["ヤコブ"]
    assert named_in_last(*cited[:2], (1, "シモン", "ボスは人間")) == []


def test_a_variant_of_a_name_is_learnt_but_an_ordinary_word_is_not():
    assert named_in_last((1, "シモン", "トマヴェスはトマトが好き")) == ["トーマス"]


@pytest.mark.parametrize(
    "words", ["【ﾊﾟﾒﾗ　は　ﾆﾝｹﾞﾝ】", "【村娘 パメラさんは人間】", "【　パ　メ　ラ　は　人　間　】"]
)
def test_an_event_points_at_the_original_words(words):
    text = f"ｵﾊﾖｳｺﾞｻﾞｲﾏｽ　　𠮷{words}以上"
    event = find_events(village((1, "シモン", "【占い師ＣＯ】"), (2, "シモン", text)))[-1]
    assert (event.target, text[event.span_start : event.span_end]) == (FULL["パメラ"], words)


@given(st.text())
def test_folding_keeps_every_offset(text):
    assert len(fold_kana(fold_width(text))) == len(text)


@given(st.lists(TALK, max_size=8))
def test_the_index_changes_no_match(texts):
    lines = [line(text) for text in texts]
    fast, slow = (find_matches(lines, load_rules(), indexed=indexed) for indexed in (True, False))
    assert [(m.rule, m.order, m.span) for m in fast] == [(m.rule, m.order, m.span) for m in slow]


def test_the_index_loses_no_rules_example():
    rules = load_rules()
    lines = [line(example.text) for rule in rules for example in rule.examples]
    fast, slow = (find_matches(lines, rules, indexed=indexed) for indexed in (True, False))
    assert [(m.rule, m.order, m.span) for m in fast] == [(m.rule, m.order, m.span) for m in slow]


@given(
    st.lists(
        st.tuples(st.integers(1, 4), st.sampled_from(["シモン", "クララ"]), TALK | st.text()), min_size=1
    )
)
def test_any_talk_gives_events_inside_their_posts(posts):
    game = village(*sorted(posts), died={"ヤコブ": 2})
    for event in find_events(game):
        post = game.posts[event.post_no - 1]
        assert (event.day, event.speaker) == (post.day, post.speaker)
        assert event.span_end is None or 0 <= event.span_start < event.span_end <= len(post.text)


NAMES_AND_GLUE = st.lists(
    st.sampled_from([*"農青年少夫のさ 私リア\0😀", "ヤコブ", "農夫", "アル", "さん"]), max_size=8
).map("".join)


@given(st.lists(NAMES_AND_GLUE, max_size=5))
def test_posts_read_together_are_read_as_they_are_alone(texts):
    alone = [line(text) for text in texts]
    together = mark_names([each.post for each in alone], tidy_each(texts), names())
    assert [(each.text, each.mentions, each.marks) for each in together] == [
        (each.text, each.mentions, each.marks) for each in alone
    ]


PATTERNS = st.recursive(
    st.sampled_from(["a", "b", "c", "ab", "[ab]", "[^a]", ".", "^", "$", "(?=a)", "(?!b)", "(?<=c)"]),
    lambda inner: st.one_of(
        st.lists(inner, min_size=2, max_size=4).map("".join),
        st.lists(inner, min_size=2, max_size=3).map(lambda each: f"(?:{'|'.join(each)})"),
        st.builds("(?:{}){}".format, inner, st.sampled_from(["?", "*", "+", "{0,2}", "{2}", "{1,2}?"])),
        inner.map("(?={})".format),
    ),
    max_leaves=8,
)
SHORT_TEXTS = ["".join(chars) for length in range(6) for chars in product("abc", repeat=length)]


@settings(max_examples=300)
@given(PATTERNS)
def test_the_index_keeps_every_line_that_any_pattern_matches(pattern):
    [candidates] = candidate_lines(SHORT_TEXTS, [required_literals(pattern)])
    assert {n for n, text in enumerate(SHORT_TEXTS) if re.search(pattern, text)} <= set(candidates)
