"""Warning when a model plays roles or rules that it was not fitted on."""

import warnings
from collections import Counter
from collections.abc import Iterable

from jinrolog.analysis.model import Model
from jinrolog.core.casts import Cast
from jinrolog.sim.agents.registry import AgentMaker

_RULE_SET_BY_POPULATION = {"people": "bbs", "ruru": "live", "wakamete": "live"}


def warn_of_extrapolation(makers: Iterable[AgentMaker], cast: Cast) -> None:
    """Give one `RuntimeWarning` if any of these agents plays by a model that never saw such games."""
    for maker in makers:
        if maker.agent_class.uses_model and (sentence := extrapolation(maker.model or Model.shipped(), cast)):
            warnings.warn(sentence, RuntimeWarning, stacklevel=3)
            return


def extrapolation(model: Model, cast: Cast) -> str | None:
    """A sentence on all that is new to the model in this cast and its rules, or None if nothing is.

    >>> from jinrolog.core.casts import find_cast
    >>> extrapolation(Model.shipped(), find_cast("bbs16"))
    >>> print(extrapolation(Model.shipped(), find_cast("villager=11,freemason=2,werewolf=3", "bbs")))
    The model was not fitted on games with a freemason, so its play in ... is an extrapolation: ...
    """
    news = [*_new_roles(model, cast), *_new_rules(model, cast)]
    if not news:
        return None
    return (
        f"The model was not fitted on games {', or '.join(news)}, so its play in {cast.label} is an "
        "extrapolation: the intervals cover the luck of the games, and not that."
    )


def _new_roles(model: Model, cast: Cast) -> Iterable[str]:
    casts = [Counter(games.roles) for games in model.real]
    if not casts:
        return
    for role, count in Counter(cast.roles).items():
        most = max(seen[role] for seen in casts)
        if count > most and role != "villager":
            yield f"with more than {most} {role}" if most else f"with a {role}".replace("a i", "an i")
    sizes = [seen.total() for seen in casts]
    if not min(sizes) <= len(cast.roles) <= max(sizes):
        yield f"of {len(cast.roles)} players"


def _new_rules(model: Model, cast: Cast) -> Iterable[str]:
    population = model.population.split()[0]
    fitted = _RULE_SET_BY_POPULATION.get(population, population)
    if fitted == "simulated":
        if all(games.first_vote_day != cast.rules.first_vote_day for games in model.real):
            yield f"by the rules {cast.rules.name}"
    elif cast.rules.name != fitted:
        yield f"by the rules {cast.rules.name} (only by {fitted})"
