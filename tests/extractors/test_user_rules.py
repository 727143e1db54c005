"""A user's own kinds of statement, and rules that can yield nothing."""

import pickle
import subprocess
import sys

import pytest
from talk_villages import village

from jinrolog.core import EventKind, InputError, Store
from jinrolog.core.public_events import Morning
from jinrolog.extractors import Listener, correct, extract
from jinrolog.patterns import load_rules

ROLLER = "id = 'mine.roller'\nkind = 'x_roller'\npattern = '《ROLETERM》ローラー'"
TALK = village(
    (2, "ヤコブ", "霊能ローラーにしよう。もう一度言う、霊能ローラーだ。"),
    (2, "パメラ", "占いローラーですか？"),
    (2, "シモン", "パメラに謝る。"),
)
OWN = "SELECT post_no, kind, role, target FROM events WHERE kind LIKE 'x_%' ORDER BY post_no, kind"


@pytest.fixture
def rules(tmp_path):
    def write(*entries):
        path = tmp_path / "mine.toml"
        path.write_text("".join(f"[[rule]]\n{entry}\n" for entry in entries), encoding="utf-8")
        return [path]

    return write


@pytest.fixture
def store():
    with Store() as store:
        store.add([TALK])
        yield store


def test_an_own_kind_is_stored_once_a_post_and_a_question_is_dropped(store, rules):
    sorry = "id = 'mine.sorry'\nkind = 'x_apology'\npattern = '《USERTERM》に謝る'"
    done = extract(store, rules=rules(ROLLER, sorry), jobs=1)
    assert store.rows(OWN) == [(1, "x_roller", "medium", None), (3, "x_apology", None, "村娘 パメラ")]
    assert store.rows("SELECT post_no, cause FROM dropped WHERE kind = 'x_roller'") == [(2, "question")]
    assert (done.events["x_roller"], done.idle_rules) == (1, ())
    assert store.village("G9001").events[0].kind is EventKind("x_roller")


def test_a_rule_may_take_any_mood_and_a_veto_still_cancels_it(store, rules):
    veto = "id = 'mine.no'\nkind = 'veto'\npattern = '霊能ローラー'\nblocks = ['x_roller']"
    extract(store, rules=rules(f"{ROLLER}\nmood = 'any'", veto), jobs=1)
    assert store.rows(OWN) == [(2, "x_roller", "seer", None)]


def test_an_own_kind_can_be_corrected(store, rules, tmp_path):
    extract(store, rules=rules(ROLLER), jobs=1)
    lines = "G9001:1 drop x_roller medium\nG9001:2 add x_roller 占い師\n"
    lines += "G9001:3 add x_bet ヤコブ seer species=human"
    (tmp_path / "mend.txt").write_text(lines, encoding="utf-8")
    assert correct(store, tmp_path / "mend.txt").failures == ()
    assert store.rows(OWN) == [(2, "x_roller", "seer", None), (3, "x_bet", "seer", "農夫 ヤコブ")]


def test_the_listener_hears_an_own_kind(rules):
    listener = Listener(["アオイ", "レン"], rules=rules(ROLLER))
    listener.apply(Morning(1))
    assert ("x_roller", "medium", None, None) in listener.hear(0, "霊能ローラーにしよう。")


def test_rules_that_yield_nothing_are_named(store, rules):
    guess = "id = 'mine.guess'\nkind = 'estimate'\nrole = 'werewolf'\npattern = '《USERTERM》に謝る'"
    unread, unmatched = extract(
        store, rules=rules(guess, ROLLER.replace("ローラー", "轢き")), jobs=1
    ).idle_rules
    assert "mine.guess can yield no event in bbs talk" in unread and "x_estimate" in unread
    assert "mine.roller gave no event" in unmatched


@pytest.mark.parametrize("entry", [ROLLER.replace("x_roller", "roller"), ROLLER.replace("x_roller", "x_")])
def test_any_other_unknown_kind_is_refused_with_the_mend(rules, entry):
    with pytest.raises(InputError, match="such as x_roller"):
        load_rules(*rules(entry))


def test_an_own_kind_reaches_a_process_that_has_not_met_it():
    script = "import pickle, sys; print(repr(pickle.loads(sys.stdin.buffer.read()).value))"
    sent = pickle.dumps(EventKind("x_new"))
    assert (
        subprocess.run([sys.executable, "-c", script], input=sent, capture_output=True).stdout.strip()
        == b"'x_new'"
    )
