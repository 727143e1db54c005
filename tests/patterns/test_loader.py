"""A user's rule files: what they can do, and how their faults are told."""

import pytest
from talk_villages import line, village

from jinrolog.core import InputError
from jinrolog.extractors import find_events
from jinrolog.extractors.text.matcher import find_matches
from jinrolog.patterns import load_rules


def rule(pattern, kind="co", more='role = "seer"'):
    return f"[[rule]]\nid = 'own.rule'\nkind = '{kind}'\npattern = '{pattern}'\n{more}\n"


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        path = tmp_path / "自作 rules.toml"
        path.write_text(text, encoding=encoding)
        return path

    return write


def test_a_users_rule_finds_what_the_bundled_ones_do_not(file):
    game = village((1, "シモン", "【星読みはこの私】"))
    own = file(
        "[terms]\nSTARS = '星読み'\n"
        + rule("《STARS》はこの《ME》", more='role = "seer"\nstrength = "strong"')
    )
    assert find_events(game) == []
    for path in (own, own.parent):
        [event] = find_events(game, rules=[path])
        assert (event.kind, event.role, event.rule_id) == ("co", "seer", "own.rule")


def test_a_users_veto_cancels_a_bundled_rule(file):
    own = file(rule("練習.{0,12}", "veto", 'blocks = ["co"]'))
    [event] = find_events(village((1, "シモン", "練習です【占い師CO】")), rules=[own])
    assert event.dropped == "vetoed by own.rule"


def test_a_changed_file_is_read_again(file):
    assert load_rules(file(rule("星")))[-1].pattern == "星"
    assert load_rules(file(rule("月"), "utf-8-sig"))[-1].pattern == "月"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "holds no rules"),
        ("[[rule", "not TOML"),
        ("rule = 3", "not a list of tables"),
        ("format = 2\n" + rule("星"), "upgrade jinrolog"),
        ("format = 'one'", "write format = 1"),
        ("rules = []", "unknown key 'rules'"),
        ("[terms]\nME = 'x'", "already defined"),
        ("[terms]\nA = 1", "not all strings"),
        ("[terms]\nA = '《A》'\n" + rule("《A》"), "defined by itself"),
        (rule("《NOBODY》"), "no .terms. table defines"),
        (rule("(星"), "no regular expression"),
        (rule("星*"), "matches the empty string"),
        (rule("(?i)star"), "not supported"),
        (rule("(?P<who>星)"), "has a group 'who'"),
        (rule("((星{2000}){2000}){2000}"), "repeats more"),
        (rule("月(?=(星{9000}){9000})"), "repeats more"),
        (rule("星", more=""), "names no role"),
        (rule("星", "divined", ""), "names no species"),
        (rule("星", "ack_co", ""), "names no player"),
        (rule("星", "veto", ""), "blocks key"),
        (rule("星", "claim"), "has 'claim' where one of"),
        (rule("星", more="rolle = 'seer'"), "has a key 'rolle'"),
        (rule("星", more="role = 3"), "needs a string"),
        (rule("星") + rule("月"), "same id"),
        ("[[rule]]\nid = 'own.rule'", "has no kind"),
    ],
)
def test_a_faulty_file_is_named_with_its_cause(file, text, cause):
    with pytest.raises(InputError, match=f"自作 rules.toml.*{cause}"):
        load_rules(file(text))


def test_an_unreadable_path_is_named(file, tmp_path):
    with pytest.raises(InputError, match=r"no \.toml files"):
        load_rules(tmp_path)
    with pytest.raises(InputError, match="cannot be read"):
        load_rules(tmp_path / "missing.toml")
    with pytest.raises(InputError, match="not UTF-8"):
        load_rules(file(rule("星"), "cp932"))


def test_a_runaway_pattern_is_stopped_and_named(file):
    own = load_rules(file(rule("(?:あ|ああ)+$")))[-1]
    with pytest.raises(InputError, match=r"own\.rule ran away.*bound its repeats"):
        find_matches([line("あ" * 150 + "。")], [own])
