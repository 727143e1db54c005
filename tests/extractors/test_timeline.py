"""Fates and actions of talk-only villages, and the command that measures them."""

import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from talk_villages import FULL, short

from jinrolog.core import (
    Action,
    ActionKind,
    Basis,
    Channel,
    Event,
    EventKind,
    Fate,
    InputError,
    Player,
    Post,
    Role,
    Side,
    Species,
    Store,
    Village,
)
from jinrolog.extractors import evaluate_timeline, extract, find_events, read_fates
from jinrolog.extractors.timeline import complete
from jinrolog.scraper import load

CAST = {  # as the importer leaves it: day 2 has two dead humans, and night 3 no victim
    "ゲルト": (Role.VILLAGER, 1, Fate.ATTACKED),
    "ペーター": (Role.VILLAGER, 2, Fate.UNKNOWN),
    "オットー": (Role.VILLAGER, 2, Fate.UNKNOWN),
    "アルビン": (Role.POSSESSED, 3, Fate.EXECUTED),
    "トーマス": (Role.WEREWOLF, 4, Fate.EXECUTED),
    "ヤコブ": (Role.MEDIUM, 4, Fate.ATTACKED),
    "リーザ": (Role.SEER, 5, Fate.UNKNOWN),
    "シモン": (Role.BODYGUARD, 5, Fate.UNKNOWN),
    "クララ": (Role.VILLAGER, 5, Fate.UNKNOWN),
    "パメラ": (Role.WEREWOLF, 5, Fate.SURVIVED),
}
DECISION = (2, "ヤコブ", "【本決定▼ペーター】")


def village(*posts, **changes):
    cast = CAST | changes
    players = tuple(
        Player(FULL[name], role, day, fate, None if fate is Fate.UNKNOWN else Basis.INFERRED)
        for name, (role, day, fate) in cast.items()
    )
    talk = tuple(Post(n, day, FULL[who], Channel.PUBLIC, text) for n, (day, who, text) in enumerate(posts, 1))
    return Village("G9001", "csv", Side.WEREWOLF, 2, 5, players, talk)


def found(*posts, **changes):
    game = village(*posts, **changes)
    return complete(game, find_events(game))


def fates(*posts, **changes):
    return {short(player.name): player.fate for player in found(*posts, **changes).players}


def actions(kind, *posts, **changes):
    done = found(*posts, **changes).actions
    return [(one.day, short(one.target), one.basis) for one in done if one.kind == kind]


def nights(kind, *posts):
    return {day: target for day, target, _ in actions(kind, *posts)}


@pytest.mark.parametrize(
    "posts",
    [
        [DECISION],
        [(2, "リーザ", "【▼ペーターにセット済み】")],
        [(1, "ヤコブ", "【霊能CO】"), (3, "ヤコブ", "【ペーターは人間でした】")],
        [(3, "リーザ", "オットー襲撃か。"), (3, "クララ", "【オットー襲撃確認】")],
    ],
)
def test_talk_tells_the_executed_from_the_attacked(posts):
    assert fates(*posts) == {"ペーター": Fate.EXECUTED, "オットー": Fate.ATTACKED}
    assert {player.fate_basis for player in found(*posts).players} == {Basis.INFERRED}
    assert actions("execute", *posts) == [(2, "ペーター", Basis.INFERRED)]
    assert actions("attack", *posts) == [(2, "オットー", Basis.INFERRED)]


def test_faint_or_divided_talk_leaves_the_cause_unknown():
    assert fates() == fates((2, "リーザ", "【▼ペーター】")) == {}
    assert fates((2, "リーザ", "【▼ペーターにセット済み】"), (2, "クララ", "【▼オットーにセット済み】")) == {}


def test_a_dead_hamster_may_have_been_neither_executed_nor_attacked():
    assert fates(DECISION, オットー=(Role.HAMSTER, 2, Fate.UNKNOWN)) == {}


def test_a_lost_games_last_execution_is_read_from_the_votes_and_its_last_victim_stays_unknown():
    assert fates((5, "リーザ", "【本決定▼クララ】")) == {"クララ": Fate.EXECUTED}


def test_a_call_that_cannot_have_been_followed_or_was_defied_gives_no_last_execution():
    assert fates((5, "リーザ", "【本決定▼パメラ】")) == {}
    assert fates((5, "リーザ", "【本決定▼クララ】"), (5, "パメラ", "【▼シモンにセット済み】")) == {}


def test_wolves_with_half_the_votes_must_agree():
    wishes = [(5, name, "【▼クララ】") for name in ("リーザ", "シモン", "クララ")]
    assert fates(*wishes) == {"クララ": Fate.EXECUTED}
    assert fates(*wishes, シモン=(Role.POSSESSED, 5, Fate.UNKNOWN)) == {}


def test_only_a_declared_ballot_is_a_vote():
    posts = [DECISION, (2, "クララ", "【▼オットー】"), (2, "リーザ", "【本決定了解】【セット完了】")]
    votes = [action for action in found(*posts).actions if action.kind is ActionKind.VOTE]
    assert votes == [Action(2, ActionKind.VOTE, FULL["リーザ"], FULL["ペーター"], Basis.REPORTED)]


def test_the_true_seers_results_are_divinations_of_the_night_before():
    posts = [
        (1, "リーザ", "【占いCO】"),
        (1, "アルビン", "【占いCO】"),
        (2, "リーザ", "【クララは人間】"),
        (2, "アルビン", "【シモンは人間】"),
        (4, "リーザ", "【トーマスは人狼】"),
    ]
    assert actions("divine", *posts) == [(1, "クララ", Basis.REPORTED), (3, "トーマス", Basis.REPORTED)]


def result(day, target, species=Species.HUMAN):
    return Event(day, day, FULL["リーザ"], EventKind.DIVINED, target=FULL[target], species=species)


@pytest.mark.parametrize(
    ("results", "expected"),
    [
        ([result(3, "クララ"), result(3, "シモン")], {1: "クララ", 2: "シモン"}),
        ([result(3, "クララ")], {}),  # one of two nights, and nothing says which
        ([result(2, "パメラ")], {}),  # the true seer cannot have seen this
    ],
)
def test_a_late_seers_results_are_dated_only_if_they_fill_the_nights(results, expected):
    assert {one.day: short(one.target) for one in complete(village(), results).actions} == expected


@pytest.mark.parametrize(
    ("report", "expected"),
    [
        ("護衛先はヤコブ→リーザ→リーザ。", {2: "ヤコブ", 3: "リーザ", 4: "リーザ"}),
        (
            "2日目：ヤコブ護衛。3日目：リーザ護衛。4日目：リーザ護衛。",
            {2: "ヤコブ", 3: "リーザ", 4: "リーザ"},
        ),
        ("最初はヤコブ、以降はずっとリーザ。", {2: "ヤコブ", 3: "リーザ", 4: "リーザ"}),
        ("護衛先はずっとリーザです。", {2: "リーザ", 3: "リーザ", 4: "リーザ"}),
        ("昨日はクララ護衛。GJ先はリーザ。", {3: "リーザ", 4: "クララ"}),
        ("リーザを守っていた。", {}),  # on which night?
        ("護衛先はヤコブ→リーザ。", {}),  # two names for three nights
        ("護衛先はずっとヤコブです。", {}),  # who was attacked on night 4
    ],
)
def test_a_guard_is_dated_where_the_report_and_the_deaths_allow(report, expected):
    assert nights("guard", (5, "シモン", f"【狩人CO】{report}")) == expected


def test_a_loosely_read_report_gives_no_guard():
    assert nights("guard", (3, "シモン", "【狩人CO】リーザを守っていた。")) == {2: "リーザ"}
    assert nights("guard", (3, "シモン", "【狩人CO】リーザを必死に守り抜いた。")) == {}


def test_a_false_bodyguards_report_is_no_guard():
    assert nights("guard", (5, "パメラ", "【狩人CO】護衛先はずっとリーザです。")) == {}


def test_a_guard_on_a_night_without_a_victim_shows_the_attack_unless_the_wolves_may_have_passed():
    report = (5, "シモン", "【狩人CO】護衛先はずっとリーザです。")
    eighth = (Role.VILLAGER, 5, Fate.UNKNOWN)
    assert actions("attack", report, ニコラス=eighth) == [(3, "リーザ", Basis.INFERRED)]
    assert actions("attack", report) == []
    assert {basis for _, _, basis in actions("guard", report)} == {Basis.REPORTED}


def test_what_the_log_records_takes_over():
    game = village(DECISION, (2, "リーザ", "【▼ペーターにセット済み】"))
    recorded = replace(game, actions=(Action(3, ActionKind.VOTE, FULL["リーザ"], FULL["アルビン"]),))
    assert {action.kind for action in complete(recorded, find_events(game)).actions} == {"execute", "attack"}


@pytest.mark.parametrize("source", ["ruru", "wakamete", "aiwolf-nl"])
def test_a_log_that_leaves_no_action_out_gains_none(source):
    game = village(DECISION, (2, "リーザ", "【▼ペーターにセット済み】"))
    findings = complete(replace(game, source=source), find_events(game))
    assert (bool(findings.events), findings.players, findings.actions) == (True, (), ())


def test_one_stated_execution_does_not_hide_the_inferred_ones():
    game = village(DECISION)
    stated = replace(game, actions=(Action(3, ActionKind.EXECUTE, None, FULL["アルビン"]),))
    done = complete(stated, find_events(game)).actions
    assert [(one.day, one.kind, short(one.target)) for one in done] == [
        (2, "execute", "ペーター"),
        (2, "attack", "オットー"),
    ]


def unfinished(tmp_path, *today):
    """A game in play on day 3, without roles. Peter and Otto have not posted that day."""
    names = ("ゲルト", "ペーター", "オットー", "ヤコブ", "リーザ", "シモン")
    rows = [("プロローグ", name, "よろしく") for name in names] + [
        ("1日目", name, "おはよう") for name in names
    ]
    rows += [("1日目", "ヤコブ", "【霊能者CO】"), *(("2日目", name, "おはよう") for name in names[1:])]
    rows += [("2日目", "ヤコブ", "【本決定▼ペーター】"), ("2日目", "リーザ", "【▼ペーターにセット済み】")]
    rows += [*(("3日目", *post) for post in today), *(("3日目", name, "おはよう") for name in names[3:])]
    text = "".join(f"{day},{FULL[name].replace(' ', '')},,{words}\n" for day, name, words in rows)
    (tmp_path / "village_g9002.csv").write_text(text, encoding="utf-8")
    [game] = load(tmp_path / "village_g9002.csv")
    return complete(game, find_events(game))


def test_nobody_dies_of_silence_and_no_ballot_is_cast_on_the_day_in_play(tmp_path):
    findings = unfinished(tmp_path, ("リーザ", "【▼シモンにセット済み】"))
    assert findings.players == ()
    assert [(one.day, one.kind, short(one.target)) for one in findings.actions] == [(2, "vote", "ペーター")]


@pytest.mark.parametrize(("target", "kept"), [("ペーター", True), ("シモン", False)])
def test_a_medium_can_report_on_one_who_has_not_posted_on_the_day_in_play(tmp_path, target, kept):
    events = unfinished(tmp_path, ("ヤコブ", f"【{target}は人狼でした】")).events
    assert any(event.kind is EventKind.IDENTIFIED and not event.dropped for event in events) is kept


def test_a_village_with_a_problem_keeps_its_events_and_gains_nothing():
    game = replace(village(DECISION), problem="day 3 is missing")
    findings = complete(game, find_events(game))
    assert (bool(findings.events), findings.players, findings.actions) == (True, (), ())


NAMES = st.sampled_from([FULL[name] for name in CAST])
EVENTS = st.builds(
    Event,
    day=st.integers(1, 5),
    post_no=st.just(1),
    speaker=st.sampled_from([FULL["リーザ"], FULL["シモン"], FULL["ヤコブ"]]),
    kind=st.sampled_from(
        [EventKind.GUARDED, EventKind.DIVINED, EventKind.WILL_VOTE, EventKind.DECIDE_EXECUTE]
    ),
    target=NAMES,
    species=st.sampled_from(Species),
    rule_id=st.sampled_from([f"guard.{word}-x" for word in ("always", "list", "since", "day", "last", "gj")]),
)


@given(st.lists(EVENTS, max_size=30))
def test_no_talk_can_make_an_impossible_or_recorded_action(events):
    game = village()
    last_days = {player.name: player.last_day for player in game.players}
    done = complete(game, sorted(events, key=lambda event: event.day)).actions
    assert len({(one.day, one.kind, one.actor) for one in done}) == len(done)
    for one in done:
        assert one.basis is not Basis.RECORDED
        assert one.day >= (1 if one.kind is ActionKind.DIVINE else 2)
        assert all(last_days[name] >= one.day for name in (one.actor, one.target) if name)


@pytest.fixture
def db(tmp_path):
    with Store(tmp_path / "logs.duckdb") as store:
        store.add([village(DECISION, (5, "シモン", "【狩人CO】護衛先はずっとリーザです。"))])
        extract(store, jobs=1)
    return tmp_path / "logs.duckdb"


def test_extracting_again_gives_the_same_tables(db):
    with Store(db) as store:
        before = store.village("G9001")
        extract(store, jobs=1)
        assert store.village("G9001") == before
    assert {action.kind for action in before.actions} == {"execute", "attack", "guard"}


def write_fates(path, *rows, encoding="utf-8"):
    path.write_text("\n".join(["village\tname\tfate", *rows, ""]), encoding=encoding)
    return path


def test_the_command_measures_coverage_and_agreement_with_the_truth(cli, db, tmp_path):
    rows = (
        "G9001\t少年 ペーター\t3d処刑死",
        "G9001\tパン屋オットー\t3d突然死",
        "G9001\t司書 クララ\t6d処刑死",
    )
    truth = write_fates(tmp_path / "運命 1.tsv", *rows)
    outcome = cli("evaluate-timeline", "--db", db, "--truth", truth, "--json")
    counts = {row["measure"]: (row["hits"], row["cases"]) for row in json.loads(outcome.out)}
    assert counts["deaths_explained"] == (6, 6)
    assert counts["all_deaths_explained"] == (6, 8)
    assert counts["guards_known"] == (3, 3)
    assert counts["true_causes"] == (1, 2)
    assert counts["true_deaths_explained"] == (2, 3)
    assert "Deaths before the last day" in cli("evaluate-timeline", "--db", db).out


def test_the_command_says_what_is_missing(cli, db, tmp_path):
    other = write_fates(tmp_path / "other.tsv", "G001\t少年 ペーター\t生存")
    outcome = cli("evaluate-timeline", "--db", db, "--truth", other)
    assert (outcome.code, "same games" in outcome.err) == (1, True)
    misspelt = write_fates(tmp_path / "misspelt.tsv", "G9001\t少年 ピーター\t生存")
    assert "names 少年 ピーター" in cli("evaluate-timeline", "--db", db, "--truth", misspelt).err
    with Store(tmp_path / "raw.duckdb") as store:
        store.add([village()])
    assert "jinrolog extract" in cli("evaluate-timeline", "--db", tmp_path / "raw.duckdb").err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_fate_is_dated_by_the_last_day_lived(tmp_path, encoding):
    rows = ("g44\t少年 ペーター\t５ｄ処刑死", "\t\t", " G044 \t少女 リーザ\t生存")
    [game] = read_fates(write_fates(tmp_path / "fates.tsv", *rows, encoding=encoding))
    assert game.id == "G044"
    assert [(one.last_day, one.fate) for one in game.players] == [(4, Fate.EXECUTED), (4, Fate.SURVIVED)]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["G044\t少年 ペーター\t処刑"], "line 2 has the fate"),
        (["44\t少年 ペーター\t生存"], "line 2 needs a village"),
        (["G044\t少年 ペーター\t生存", "G044\t少年 ペーター\t3d処刑死"], "line 3 gives"),
        ([], "no fates"),
    ],
)
def test_a_bad_table_of_fates_is_refused_by_line(tmp_path, rows, cause):
    with pytest.raises(InputError, match=cause):
        read_fates(write_fates(tmp_path / "fates.tsv", *rows))


def test_real_deaths_are_explained_and_right(data, real_db):
    truth = [*read_fates(data / "bbs-g" / "fates.tsv"), *load(data / "jindolf" / "jin_wolfg_00632.xml")]
    with Store(real_db, read_only=True) as store:
        measures = evaluate_timeline(store, truth).set_index("measure")
    assert measures.cases["true_causes"] >= 90
    floors = {
        "deaths_explained": 0.97,
        "true_causes": 0.98,
        "right_by_roles": 0.99,
        "right_by_medium": 0.99,
        "right_by_votes": 0.9,
        "last_executions_known": 0.45,
        "divinations_known": 0.78,
        "guards_known": 0.28,
    }
    assert {name: measures.rate[name] for name, floor in floors.items() if measures.rate[name] < floor} == {}
