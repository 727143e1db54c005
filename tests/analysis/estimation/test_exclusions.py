"""An estimate agrees with the exact reasoner."""

import json
from collections import Counter
from importlib.resources import files

import numpy as np
import pytest

from jinrolog.analysis.estimation.estimator import load_estimator
from jinrolog.analysis.estimation.exclusions import RATES_FILE, convention_rates, possible_worlds
from jinrolog.analysis.estimation.facts import INDEX, Facts
from jinrolog.analysis.estimation.habits import Habits
from jinrolog.analysis.estimation.stored_games import daily_facts
from jinrolog.analysis.estimation.tasks import TASKS
from jinrolog.core import EventKind, Fate, Role, Species, Store
from jinrolog.core.casts import find_cast
from jinrolog.core.public_events import Death, Morning, Statement, TalkTurn
from jinrolog.core.state import PublicState
from jinrolog.sim import simulate

LIVE = "villager=7,seer=1,medium=1,bodyguard=1,possessed=1,werewolf=3,freemason=2,hamster=1"


def third_day(cast, rules, said, attacked):
    """Seat 0 is the dummy, and seat 9 is executed on day 2."""
    cast = find_cast(cast, rules)
    facts = Facts(PublicState(len(cast.roles), 2, cast.roles), cast.rules, 0)
    talk = [TalkTurn(2, 0, speaker, Statement(*statement)) for speaker, *statement in said]
    deaths = Death(2, 9, Fate.EXECUTED), Death(2, attacked, Fate.ATTACKED)
    for event in (Death(1, 0, Fate.ATTACKED), Morning(2), *talk, *deaths, Morning(3)):
        facts.apply(event)
    return facts


def estimated(facts):
    chances = load_estimator(TASKS["people"]).as_onlooker(facts, Habits.blank(facts.size))
    assert chances.sum(axis=1) == pytest.approx(1)
    assert chances.sum(axis=0) == pytest.approx([Counter(facts.state.roles)[role] for role in INDEX])
    return chances


def test_a_broken_seer_has_no_chance_and_a_silent_one_the_measured_chance():
    said = [(1, EventKind.DIVINED, None, 5, Species.WEREWOLF), (2, EventKind.DIVINED, None, 6, Species.HUMAN)]
    facts = third_day("bbs16", None, said, attacked=5)
    seer = estimated(facts)[:, INDEX[Role.SEER]]
    rates = json.loads((files("jinrolog.analysis.estimation") / "weights" / RATES_FILE).read_text("utf-8"))
    assert seer[1] == 0
    measured = rates["seer"]
    assert measured / 2 < seer[7] < 2 * measured  # the row and the column must sum right too
    truth = np.array([INDEX[Role.SEER if seat == 7 else Role.VILLAGER] for seat in range(16)])
    assert convention_rates([(facts, truth)] * 10)["seer"] == pytest.approx(1 / 13, abs=0.005)


def test_an_attacked_freemason_clears_the_partner_and_the_dummy_is_no_fox():
    chances = estimated(third_day(LIVE, "live", [(1, EventKind.CO, Role.FREEMASON, 2, None)], attacked=1))
    assert chances[0, INDEX[Role.HAMSTER]] == chances[0, INDEX[Role.WEREWOLF]] == 0
    assert 0 < chances[2, INDEX[Role.WEREWOLF]] < 0.02


@pytest.mark.parametrize("cast", ["aiwolf5", "bbs16", "villager=3,seer=1,werewolf=2,freemason=2,hamster=1"])
def test_exactly_what_the_rules_exclude_is_zero(cast):
    with Store() as store:
        simulate("human", cast, games=2, jobs=1, store=store)
        for village in store.villages():
            for facts in daily_facts(village, [player.role for player in village.players]):
                possible = [{role for role in INDEX if own[INDEX[role]]} for own in estimated(facts)]
                assert possible == possible_worlds(facts)[0].roles
