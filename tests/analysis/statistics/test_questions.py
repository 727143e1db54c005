from dataclasses import replace
from typing import get_args

import pytest
from report_villages import CLEARED, GUARD, MEDIUM, POSSESSED, SEER, game, live_game, stored, unfinished_game

from jinrolog.analysis import fit, statistic
from jinrolog.analysis.statistics import Question
from jinrolog.core import Event, EventKind, Notice, Rate, Role, Side, Store, UsageError
from jinrolog.sim import simulate


@pytest.fixture(scope="module")
def store():
    with stored(
        game("G001", notices=(Notice(1, "鐘が鳴った。"),)),
        game("G002", winner=Side.WEREWOLF),
        game("F001", collection="F"),
        game("G003", winner=None),
        game("G004", problem="day 2 is missing"),
        unfinished_game(),
        live_game(),
        live_game("wakamete-2", winner=Side.DRAW),
        game("program", source="aiwolf", collection="cup"),
    ) as filled:
        yield filled


def answer(store, question, columns, population="people"):
    frame = statistic(store, question)
    return frame[frame["population"] == population][columns.split()].to_numpy().tolist()


def with_claims(*claims):
    """The game, with more statements of the form (day, speaker, kind, role)."""
    events = [*game().events, *(Event(day, None, *rest) for day, *rest in claims)]
    return stored(game(events=tuple(sorted(events, key=lambda event: event.day))))


def test_win_rates_leave_out_unknown_winners_flawed_villages_and_programs(store):
    rate = Rate(2, 3)
    assert answer(store, "win_rate", "count total rate low high") == [[2, 3, rate.value, *rate.ci95]]
    assert answer(store, "win_rate", "count total", "aiwolf 8") == [[1, 1]]


@pytest.mark.parametrize(
    ("question", "columns", "expected"),
    [
        ("win_rate_by_size", "size", [[8, 2, 3]]),
        ("win_rate_by_land", "land", [["F", 1, 1], ["G", 1, 2]]),
        (
            "win_rate_by_cast",
            "cast",
            [["villager=3,seer=1,medium=1,bodyguard=1,possessed=1,werewolf=1", 2, 3]],
        ),
        ("win_rate_by_formation", "formation", [["2-1", 2, 3]]),
        ("win_rate_by_lineup", "seers mediums", [["真狂", "真", 2, 3]]),
        ("formations", "formation", [["2-1", 4, 4]]),
        ("behind_formations", "formation seers mediums", [["2-1", "真狂", "真", 4, 4]]),
    ],
)
def test_counts(store, question, columns, expected):
    assert answer(store, question, f"{columns} count total") == expected


def test_attacks_are_set_against_drawing_lots_among_the_living_humans(store):
    assert answer(store, "attacks", "victim count total chance") == [
        ["real_seer", 3, 3, 0.2], ["cleared", 0, 3, 0.2], ["grey", 0, 3, 0.4], ["real_medium", 0, 3, 0.2],
    ]  # fmt: skip


def test_a_claim_counts_for_attacks_only_from_its_day():
    early, late = (with_claims((day, GUARD, EventKind.CO, Role.BODYGUARD)) for day in (2, 3))
    assert ["bodyguard_claim"] in answer(early, "attacks", "victim")
    assert ["bodyguard_claim"] not in answer(late, "attacks", "victim")


@pytest.mark.parametrize(
    ("question", "columns", "expected"),
    [
        ("win_rate", "", [[1, 2]]),
        ("winners", "winner", [["draw", 1, 2], ["village", 1, 2]]),
        ("behind_formations", "formation seers mediums", [["2-0", "真狐", "", 2, 2]]),
        ("revotes", "revotes", [[0, 2, 4], [1, 2, 4]]),
        ("dummy_roles", "role", [["medium", 2, 2]]),
        ("known_targets", "action", [["attack", 2, 2], ["divine", 4, 4], ["guard", 2, 2]]),
        (
            "night_outcomes",
            "action outcome",
            [["attack", "guarded", 2, 2], ["divine", "cursed", 2, 4], ["divine", "human", 2, 4]],
        ),
    ],
)
def test_a_live_site_is_a_population_of_its_own(store, question, columns, expected):
    assert answer(store, question, f"{columns} count total", "wakamete") == expected


def test_votes_are_set_against_drawing_lots_in_each_days_first_ballot(store):
    by_role = {role: rest for role, *rest in answer(store, "ballots", "role count total chance", "wakamete")}
    assert by_role["seer"] == [2, 4, pytest.approx((1 / 6 + 1 / 4) / 2, abs=1e-6)]
    assert by_role["freemason"][:2] == [8, 8] and by_role["werewolf"] == [0, 4, 0]


def test_the_dummys_role_is_not_in_the_village(store):
    fates = answer(store, "fates", "role fate count", "wakamete")
    assert ["hamster", "attacked", 2] in fates and "medium" not in [role for role, _, _ in fates]
    days = statistic(store, "claim_days").query("population == 'wakamete' and role == 'freemason'")
    assert days["day"].tolist()[:5] == [2, 3, 4, 5, 6] and days["count"].tolist() == [2, 0, 0, 0, 0, 0]


def test_claim_days_count_the_first_claim_even_if_it_is_taken_back():
    claims = [(day, GUARD, EventKind.CO, Role.BODYGUARD) for day in (2, 3)]
    days = statistic(with_claims(*claims), "claim_days").query("count > 0")
    assert days[["role", "claimed", "day"]].to_numpy().tolist() == [
        ["bodyguard", "bodyguard", 2], ["medium", "medium", 1], ["possessed", "seer", 1], ["seer", "seer", 1],
        ["werewolf", "medium", 1],
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        ((1, POSSESSED, EventKind.CO, Role.MEDIUM), ["1-2", "真", "真狂"]),
        ((1, SEER, EventKind.CO, Role.SEER), ["2-1", "真狂", "真"]),
        ((1, GUARD, EventKind.CO, Role.SEER), ["3-1", "真狂村", "真"]),
        ((1, MEDIUM, EventKind.RETRACT_CO, Role.MEDIUM), ["2-0", "真狂", ""]),
        ((1, MEDIUM, EventKind.RETRACT_CO, Role.SEER), ["2-1", "真狂", "真"]),
        ((2, POSSESSED, EventKind.RETRACT_CO, Role.SEER), ["2-1", "真狂", "真"]),
    ],
)
def test_a_formation_is_what_stands_at_the_end_of_day_one(claim, expected):
    assert answer(with_claims(claim), "behind_formations", "formation seers mediums") == [expected]


def test_the_corpus_and_what_is_left_out(store):
    columns = "villages decided talk_read posts claims results deaths deaths_with_cause"
    assert answer(store, "corpus", columns) == [[4, 3, 4, 40, 16, 12, 16, 16]]
    assert statistic(store, "excluded").to_numpy().tolist() == [
        ["G004", "day 2 is missing"],
        ["G900", "the game is not finished"],
    ]
    assert statistic(store, "unknown_messages").to_numpy().tolist() == [["鐘が鳴った。", 1, 1, "G001", 1]]


def test_unread_talk_is_no_formation():
    with Store() as store:
        store.add([game(events=())])
        assert answer(store, "win_rate", "total") == [[1]]
        assert statistic(store, "formations").empty


def test_unknown_roles_are_behind_nothing():
    store = stored(game(players=tuple(replace(player, role=None) for player in game().players)))
    assert answer(store, "formations", "formation") == [["2-1"]]
    assert all(statistic(store, one).empty for one in ("behind_formations", "win_rate_by_cast", "attacks"))


@pytest.mark.parametrize("cast", ["bbs16", "aiwolf15"])
def test_the_sql_sees_the_formations_that_the_engine_played(cast):
    with Store() as store:
        summary = simulate("human", cast, games=40, store=store, jobs=1)
        found = statistic(store, "formations")
    assert dict(zip(found["formation"], found["count"], strict=True)) == summary.formations


@pytest.mark.parametrize("question", get_args(Question))
def test_an_empty_store_gives_empty_answers(question):
    assert statistic(Store(), question).empty


def test_an_unknown_question_is_refused(store):
    with pytest.raises(UsageError, match="choose one of corpus"):
        statistic(store, "../report/explorer/index")


def test_real_win_rates(real_db):
    with Store(real_db, read_only=True) as store:
        assert answer(store, "win_rate_by_size", "size count total") == [
            [14, 38, 80],
            [15, 14, 31],
            [16, 145, 274],
        ]


def test_a_retracted_result_no_longer_clears_its_target():
    events = [*game().events[:8], Event(2, None, POSSESSED, EventKind.RETRACT_RESULT, target=CLEARED)]
    assert ["cleared"] not in answer(stored(game(events=tuple(events))), "attacks", "victim")


def test_the_real_attacks_are_those_that_the_model_counts(real_db):
    with Store(real_db, read_only=True) as store:
        known = statistic(store, "known_targets").set_index("action")
        picked = statistic(store, "targets").groupby("action")["count"].sum()
        observed = (
            fit(store).observations.set_index("action")[["recorded", "reported", "inferred"]].sum(axis=1)
        )
    assert known["count"].to_dict() == picked.to_dict()
    assert known["total"].to_dict() == observed[known.index].to_dict()
