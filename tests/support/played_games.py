"""Simulated games, and models made by hand, for tests of the engine and the action model."""

from dataclasses import replace
from math import prod

from jinrolog.analysis import Model
from jinrolog.analysis.model.contents import Term, TermCell
from jinrolog.core import Store
from jinrolog.core.casts import find_cast
from jinrolog.sim.agents.registry import find_agent
from jinrolog.sim.play.engine import play
from jinrolog.sim.studies.batches import game_rng

EVERY_ROLE = "villager=4,seer=2,medium=1,bodyguard=2,possessed=1,werewolf=3,freemason=2,hamster=1"


def games(agent, cast, count, model=None, seed=0):
    """Games with the reasons for their choices."""
    maker, cast = find_agent(agent, model=model), find_cast(cast)
    agents = [maker() for _ in cast.roles]
    return [play(cast, agents, game_rng(seed, number), explain=True) for number in range(count)]


def stored(played):
    """A store in which each game's id is its place in the list."""
    store = Store()
    store.add(game.to_village(str(number)) for number, game in enumerate(played))
    return store


def terms(factors):
    """From `{"claim round": {"seer 1": 2.0}}`."""
    return tuple(
        Term(
            tuple(name.split()), {tuple(key.split()): TermCell(0, 0, factor) for key, factor in cells.items()}
        )
        for name, cells in factors.items()
    )


def model_with(**kinds):
    """The shipped model, with other weights for these kinds of choice, and none that read a true role."""
    shipped = Model.shipped()
    weights = {**shipped.weights, **{kind: terms(own) for kind, own in kinds.items()}}
    return replace(shipped, weights=weights, insight={})


def weigh(terms, option):
    """The weight of an option with these features, straight from the definition."""
    cells = (term.cells.get(tuple(str(option[name]) for name in term.features)) for term in terms)
    return prod(cell.weight for cell in cells if cell)
