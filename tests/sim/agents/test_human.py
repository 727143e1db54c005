"""The `human` agent, and above all that it and the SQL mean the same by a situation."""

from collections import Counter, defaultdict
from dataclasses import replace
from math import log, sqrt
from random import Random

import pytest
from played_games import EVERY_ROLE, games, model_with, stored, terms, weigh

from jinrolog.analysis import Model, fit
from jinrolog.analysis.model import actions, counting
from jinrolog.analysis.model.actions import FEATURES, PLAIN_OPTIONS, TRUE_ROLE
from jinrolog.core import EventKind, Role
from jinrolog.sim import Statement
from jinrolog.sim.agents.human import Human
from jinrolog.sim.casts import CASTS
from jinrolog.sim.engine import deal, play

UNLOGGED = ("turn", "partners_waiting")  # the logs do not show when a player chose to stay


def options_in_sql(played):
    """The options of each observation, by game, day, action and actor."""
    with stored(played) as store:
        counting.prepare(store)
        columns = [name for name, *_ in store.rows("DESCRIBE options")]
        rows = [dict(zip(columns, row, strict=True)) for row in store.rows("FROM options")]
    observations = defaultdict(list)
    for row in rows:
        observations[row["kind"], row["observation"]].append(row)
    return list(observations.values())


def sensitive_model(observations):
    """The shipped model, with a factor of its own for each value of each feature."""
    rng, factors = Random(0), defaultdict(lambda: defaultdict(dict))
    for row in (row for options in observations for row in options):
        features = (*FEATURES[row["kind"]], *([] if row["option"] else [TRUE_ROLE]))
        for name in set(features) - set(UNLOGGED):
            factors[row["kind"]][name][str(row[name])] = None
    weights = {}
    for kind, names in sorted(factors.items()):
        own = {
            name: {value: rng.uniform(0.8, 1.3) for value in sorted(names[name])} for name in sorted(names)
        }
        shipped = Model.shipped().weights.get(kind, terms({"option": {"stray": 0.1}}))
        weights[kind] = (*(term for term in shipped if not set(term.features) & set(UNLOGGED)), *terms(own))
    return replace(Model.shipped(), weights={}, insight=weights)


def reason_for(game, chosen):
    """The agent's reason for what the SQL observed, unless the logs cannot show its situation."""
    kind, action, day, actor = (chosen[name] for name in ("kind", "action", "day", "actor_seat"))
    reasons = [one for own in game.reasons.values() for one in own]
    if chosen["called"] == "unknown":
        return None
    if kind == "claim" and chosen["option"] == "stay":
        said = [talk.statement for talk in game.board.talk if talk.day == day]
        if any(isinstance(one, Statement) and one.role for one in said):
            return None
    if kind == "verdict":
        moments = [
            moment
            for moment, talk in enumerate(game.board.talk)
            if (talk.day, talk.speaker, getattr(talk.statement, "target", None))
            == (day + 1, actor, chosen["seat"])
        ]
        return next(
            one for one in reasons if one.action == action and one.moment == moments[-1] and one.seat == actor
        )
    if kind == "divine":
        days = (day, day + 1) if chosen["actor"] == "leader" else (day + (action != "divine"),)
        action, actor = ("divine_call", None) if chosen["actor"] == "leader" else (action, actor)
        found = [
            one for one in reasons if one.action == action and one.day in days and actor in (None, one.seat)
        ]
        return next((one for one in found if one.choice == chosen["seat"]), None)
    if kind == "execute" and sum(ballot.day == day for ballot in game.board.ballots) > 1:
        return None
    choice = chosen["option"] or chosen["seat"]
    found = [one for one in reasons if (one.action, one.day, one.choice) == (action, day, choice)]
    return next((one for one in found if actor in (None, one.seat)), None)


@pytest.mark.parametrize("cast", ["bbs16", "aiwolf15", "aiwolf5", EVERY_ROLE.replace(",hamster=1", "")])
def test_agent_and_sql_give_each_choice_the_same_probability(cast):
    model = sensitive_model(options_in_sql(games("human", cast, 20)))
    played = games("human-insight", cast, 40, model, seed=1)
    agree, differ = Counter(), Counter()
    for options in options_in_sql(played):
        [chosen] = [option for option in options if option["possible"]]
        kind = chosen["kind"]
        if reason := reason_for(played[int(chosen["village"])], chosen):
            weights = [
                1 if one["option"] in PLAIN_OPTIONS else weigh(model.insight[kind], one) for one in options
            ]
            same = reason.probability == pytest.approx(weights[options.index(chosen)] / sum(weights))
            (agree if same else differ)[kind] += 1
    assert set(agree) >= set(FEATURES) - {"guard"}
    assert differ == {}


KNOWN = {
    "claim": {
        "option actor": {
            **{f"{fake} {liar}": 0.02 for fake in Role for liar in ("werewolf", "possessed")},
            "seer seer": 4,
            "medium medium": 2,
            "bodyguard bodyguard": 0.1,
            "seer werewolf": 0.1,
            "seer possessed": 1,
            "medium possessed": 0.3,
            **{f"none {role}": 0.05 for role in Role},
        }
    },
    "divine": {"called": {"yes": 5, "no": 1}, "claim": {"seer": 0.3, "none": 1}},
    "verdict": {"option knowledge": {"werewolf -": 0.5, "werewolf victim": 0.1, "werewolf partner": 0.2}},
    "execute": {"verdicts": {"werewolf": 6, "cleared": 0.3, "none": 1}, "claim": {"seer": 0.5, "none": 1}},
    "attack": {"claim": {"seer": 4, "medium": 2, "nobody": 0.5, "none": 1}},
    "guard": {"claim": {"seer": 5, "medium": 2, "none": 1}},
}


def test_a_known_model_is_recovered_from_its_stored_games(monkeypatch):
    for kind, known in KNOWN.items():
        monkeypatch.setitem(actions.TERMS, kind, tuple(tuple(name.split()) for name in known))
    with stored(games("human", "bbs16", 500, model_with(**KNOWN))) as store:
        fitted = fit(store)
    errors = {}  # in standard errors
    for kind, known in KNOWN.items():
        for truth, term in zip(terms(known), fitted.weights[kind], strict=True):
            # Targets are weighed against each other, so only ratios to one of them are defined.
            base = next((term.cells[key] for key, cell in truth.cells.items() if cell.weight == 1), None)
            scale = 1 if "option" in term.features else base.weight
            for key, cell in truth.cells.items():
                if (found := term.cells.get(key)) and found.chosen >= 30 and found is not base:
                    variance = 1 / found.chosen + 1 / (found.offered - found.chosen)
                    errors[kind, key] = log(found.weight / scale / cell.weight) / sqrt(variance)
    assert len(errors) >= 25
    assert {cell: error for cell, error in errors.items() if abs(error) > 3.5} == {}


def test_the_village_votes_as_a_bloc_and_the_pack_attacks_as_one():
    for game in games("human", "bbs16", 20):
        for _, _, votes in game.board.ballots[:2]:
            assert Counter(votes.values()).most_common()[0][1] == len(votes) - 1
        assert all(len(set(ballot.votes.values())) == 1 for ballot in game.attack_ballots)


def test_a_known_majority_is_played_out_and_wins():
    played = games("human", "aiwolf5", 200)
    declared = [
        game
        for game in played
        if any(one.action == "power_play" for one in game.reasons[game.roles.index(Role.WEREWOLF)])
    ]
    assert len(declared) > 10
    assert {game.winner for game in declared} == {"werewolf"}
    assert all(game.board.killed.get(game.roles.index(Role.POSSESSED), 2) == 2 for game in declared)


def test_recorded_ballots_let_voters_stray():
    played = games("human", "bbs16", 100, model_with(vote={"option": {"stray": 0.25}}))
    followed = [Counter(game.board.ballots[0].votes.values()).most_common()[0][1] for game in played]
    assert sum(followed) / (100 * 14) == pytest.approx(0.8, abs=0.04)


def test_a_werewolf_knows_who_is_still_to_speak():
    never = {f"{option} {role}": 1e-9 for option in Role for role in Role}
    factors = {"option actor": never, "option partners_waiting actor": {"seer 0 werewolf": 1e18}, "turn": {}}
    for game in games("human", "bbs16", 10, model_with(claim=factors)):
        deciding = [talk for talk in game.board.talk if (talk.day, talk.turn) == (1, 1)]
        wolves = [talk.statement for talk in deciding if game.roles[talk.speaker] is Role.WEREWOLF]
        assert wolves == [None, None, Statement(EventKind.CO, Role.SEER)]
        for place, talk in enumerate(deciding):
            if game.roles[talk.speaker] is not Role.VILLAGER:
                turn = ("early", "middle", "late")[place // 5]
                assert f"turn={turn}" in game.reasons[talk.speaker][0].situation


def test_human_is_not_shown_the_roles():
    cast, agents = CASTS["bbs16"], [Human() for _ in range(16)]
    play(cast, agents, Random(0), deal(cast, Random(1)))
    assert {agent.view.truth for agent in agents[1:]} == {()}
    assert all(TRUE_ROLE not in term.features for kind in Model.shipped().weights.values() for term in kind)


def test_talk_does_not_give_villagers_away():
    [game] = games("human", "bbs16", 1)
    first_turn = [talk.statement for talk in game.board.talk if (talk.day, talk.turn) == (1, 0)]
    assert (len(first_turn), len(set(first_turn))) == (15, 1)
