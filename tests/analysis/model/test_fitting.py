from dataclasses import replace
from itertools import count

import pytest
from played_games import games, stored

from jinrolog.analysis import fit
from jinrolog.analysis.model import PAPER_ACTIONS, choices
from jinrolog.core import (
    Action,
    ActionKind,
    Basis,
    Event,
    EventKind,
    Fate,
    InputError,
    Player,
    Role,
    Side,
    Store,
    UsageError,
    Village,
)
from jinrolog.core.records import Findings
from jinrolog.scraper import import_logs

CAST = {
    **dict.fromkeys(["gerd", "v1", "v2", "v3", "v4", "v5"], Role.VILLAGER),
    "seer": Role.SEER,
    "guard": Role.BODYGUARD,
    "w1": Role.WEREWOLF,
    "w2": Role.WEREWOLF,
}
EXECUTED, ATTACKED, UNKNOWN = Fate.EXECUTED, Fate.ATTACKED, Fate.UNKNOWN
_ids = count()


def village(deaths, actions=(), claims=(), last_day=4, winner=Side.VILLAGE):
    """A game under the BBS rules. `deaths` gives some players their last day and fate."""
    deaths = {"gerd": (1, ATTACKED), **deaths}
    players = [
        Player(name, role, *deaths.get(name, (last_day, Fate.SURVIVED))) for name, role in CAST.items()
    ]
    events = [Event(1, number, name, EventKind.CO, Role.SEER) for number, name in enumerate(claims, 1)]
    return Village(
        f"G{next(_ids)}", "csv", winner, 2, last_day, tuple(players), (), tuple(actions), tuple(events)
    )


def store_of(villages):
    store = Store()
    store.add(villages)
    store.save_findings([Findings(one.id) for one in villages], filters="all")
    return store


def fitted(*villages):
    with store_of(villages) as store:
        return fit(store)


def counts(model, action, **conditions):
    return dict(model.ask(action, **conditions)[["choice", "count"]].itertuples(index=False))


def test_the_papers_worked_example_goes_through_the_sql():
    victims = ["seer"] * 432 + ["v2"] * 114
    villages = [
        village({"v1": (2, EXECUTED), name: (2, ATTACKED)}, claims=["seer", "w1"], last_day=2)
        for name in victims
    ]
    with store_of(villages) as store:
        model = fit(store)
        by_sql = store.query(choices.sql("counts")).query("action == 'attack'")
    assert by_sql[["situation", "choice", "n_sa", "probability"]].round(3).to_numpy().tolist() == [
        ["seers=2 wolf_seers=1", "none_h0w0", 114, 0.209],
        ["seers=2 wolf_seers=1", "seer_h0w0", 432, 0.791],
    ]
    answer = model.ask("attack", seers=2, wolf_seers=1, results=0).round(3)
    assert answer.to_numpy().tolist()[0] == [
        *("seer_h0w0", 432, 546, 0.791, 0.755, 0.823),
        "a seer claimant, with no verdict",
    ]
    assert model.table("attack")["probability"].round(3).tolist() == [0.791, 0.209]


def test_an_action_without_data_says_so():
    model = fitted(village({"v1": (2, EXECUTED)}, last_day=2))
    notes = model.observations.set_index("action")["note"]
    assert notes["guard"] == notes["divine"] == "no data: falls back to uniform"
    assert model.table("guard").empty
    assert "guard" not in model.weights


def test_two_deaths_of_unknown_cause_are_shared_between_execution_and_attack():
    model = fitted(village({"seer": (2, UNKNOWN), "v1": (2, UNKNOWN)}, claims=["seer"], last_day=3))
    assert counts(model, "execute") == counts(model, "attack") == {"seer_h0w0": 0.5, "none_h0w0": 0.5}
    assert model.evidence["execute"][:4] == (0, 0, 1, 1)


def test_the_last_day_of_a_lost_game_counts_though_nobody_knows_who_died():
    deaths = {"v1": (2, EXECUTED), "v2": (2, ATTACKED), "v3": (3, EXECUTED), "guard": (3, ATTACKED)}
    last = dict.fromkeys(["v4", "v5", "seer"], (4, UNKNOWN))
    by_day = village(deaths | last, claims=["seer"], winner=Side.WEREWOLF)
    assert counts(fitted(by_day), "execute", day=4) == {"none_h0w0": 0.667, "seer_h0w0": 0.333}
    assert counts(fitted(by_day), "attack", day=4) == {}
    by_night = village(deaths | last | {"guard": (4, UNKNOWN)}, claims=["seer"], winner=Side.WEREWOLF)
    assert counts(fitted(by_night), "attack", day=4) == {"none_h0w0": 0.75, "seer_h0w0": 0.25}


def test_a_quiet_night_is_a_pass_only_if_nothing_could_foil_the_attack():
    assert counts(fitted(village({"guard": (2, EXECUTED)}, last_day=3)), "attack") == {"nobody": 1}
    assert counts(fitted(village({"v1": (2, EXECUTED)}, last_day=3)), "attack") == {}
    guard = Action(2, ActionKind.GUARD, "guard", "v2", Basis.REPORTED)
    attack = Action(2, ActionKind.ATTACK, None, "v2", Basis.RECORDED)
    for actions, seen in (([guard], {"nobody": 0.5, "none_h0w0": 0.5}), ([guard, attack], {"none_h0w0": 1})):
        assert counts(fitted(village({"v1": (2, EXECUTED)}, actions, last_day=3)), "attack") == seen


def test_guards_reported_after_a_success_are_weighted_down():
    def night(target, deaths, told):
        guard = [Action(2, ActionKind.GUARD, "guard", target, Basis.REPORTED)] if told else []
        return village({"v1": (2, EXECUTED), **deaths}, guard, ["seer"], last_day=3)

    successes = [night("seer", {}, told=True) for _ in range(4)]
    failures = [night("v3", {"v2": (2, ATTACKED)}, told=number < 3) for number in range(12)]
    assert counts(fitted(*successes, *failures), "guard") == {"none_h0w0": 3, "seer_h0w0": 1}


def test_declared_ballots_are_left_out_and_recorded_ones_count():
    def voted(basis):
        votes = [
            Action(2, ActionKind.VOTE, name, target, basis) for name, target in (("v2", "v1"), ("v3", "w1"))
        ]
        return counts(fitted(village({"v1": (2, EXECUTED)}, votes, last_day=2)), "vote")

    assert (voted(Basis.REPORTED), voted(Basis.RECORDED)) == ({}, {"follow": 1, "stray": 1})


def test_populations_are_never_pooled():
    with store_of([village({}, last_day=2)]) as store:
        store.add(game.to_village(f"S{n}", "random") for n, game in enumerate(games("random", "aiwolf5", 3)))
        assert (fit(store).population, fit(store, population="simulated random 5").villages) == ("people", 3)
        with pytest.raises(UsageError, match="choose from 'people', 'simulated random 5'"):
            fit(store, population="robots")


def test_a_store_with_nothing_to_fit_says_what_to_do():
    with Store() as store:
        with pytest.raises(InputError, match="jinrolog import"):
            fit(store)
        store.add([village({})])
        with pytest.raises(InputError, match="jinrolog extract"):
            fit(store)
    with store_of([replace(village({}), winner=None)]) as store, pytest.raises(InputError, match="finished"):
        fit(store)


def test_the_same_games_give_the_same_file():
    played = games("human", "bbs16", 12)
    with stored(played) as one, stored(played) as other:
        assert fit(one).text == fit(other).text


def test_human_predicts_real_villages_better_than_the_papers_method(real_db):
    with Store(real_db, read_only=True) as store:
        losses = fit(store).log_loss.set_index("action")
    assert set(PAPER_ACTIONS) <= set(losses.index)
    assert losses.query("human >= hirata or human >= uniform").empty
    assert losses["human"]["execute"] <= 1.45


def test_a_recorded_game_feeds_votes_and_nights(data):
    from jinrolog.extractors import extract

    with Store() as store:
        import_logs(store, data / "jindolf" / "jin_wolfg_00632.xml", jobs=1)
        extract(store, jobs=1)
        seen = (
            fit(store).observations.set_index("action").loc[["divine", "execute", "attack", "guard", "vote"]]
        )
    assert (seen["recorded"] > 0).all()
    assert seen[["reported", "inferred"]].to_numpy().sum() == 0


def test_contest_logs_fit_without_extraction(data):
    with Store() as store:
        import_logs(store, min((data / "aiwolf" / "contests" / "game05").iterdir()), jobs=1)
        model = fit(store)
    assert model.population == "aiwolf 5"
    assert model.evidence["vote"].recorded > model.villages
