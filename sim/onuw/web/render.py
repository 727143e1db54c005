"""The pages. They are plain forms with no script, so a reload always shows the game as it stands."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from jinrolog.sim.onuw import survey
from jinrolog.sim.onuw.game import TURNS
from jinrolog.sim.onuw.night import CENTRE, NAMES, NONE, Card, Observation, choices
from jinrolog.sim.onuw.speech import others, questions, statements
from jinrolog.sim.onuw.web.session import PERSON, Phase, PlaySession

_POWERS = {
    Card.WEREWOLF: "Learns who else was dealt a werewolf card.",
    Card.RASCAL: "May swap the cards of both neighbours, unseen.",
    Card.ROBBER: "May trade cards with a player, and looks at the new one.",
    Card.SEER: "Looks at one player's card, or at two in the centre.",
    Card.INSOMNIAC: "Looks at their own card just before morning.",
    Card.VILLAGER: "Sleeps through the night.",
}


def page(session: PlaySession) -> str:
    """The page that is due. Only the last one is handed the match, with its hidden cards."""
    match = session.match if session.phase is Phase.END else None
    template = _templates().get_template(f"{session.phase}.html")
    return template.render(token=session.token, view=session.view, match=match, survey_file=session.survey)


def error_page(message: str) -> str:
    """A page that says what went wrong and leads back to the game."""
    return _templates().get_template("error.html").render(message=message)


def describe_act(card: Card, places: tuple[int, ...]) -> str:
    """A night choice, in words that fit both a button and the account afterwards."""
    if not places:
        return "Move no card" if card in (Card.RASCAL, Card.ROBBER) else "Wait for morning"
    if places[0] >= CENTRE:
        return "Look at centre cards " + " and ".join(str(place - CENTRE + 1) for place in places)
    verb = {Card.RASCAL: "Swap", Card.ROBBER: "Rob", Card.SEER: "Look at"}[card]
    return f"{verb} " + " and ".join(NAMES[place] for place in places)


def describe_night(seen: Observation) -> str:
    """What the person learnt in the night."""
    cards = " and ".join(card.phrase for card in seen.seen)
    match seen.dealt:
        case Card.WEREWOLF if seen.partner == NONE:
            return "No other werewolf woke up."
        case Card.WEREWOLF:
            return f"{NAMES[seen.partner]} woke up with you."
        case Card.RASCAL if seen.swapped:
            return "You swapped your neighbours' cards."
        case Card.ROBBER if seen.robbed != NONE:
            return f"You robbed {NAMES[seen.robbed]} and became {cards}."
        case Card.SEER if seen.looked == CENTRE:
            return f"In the centre you saw {cards}."
        case Card.SEER:
            return f"You saw that {NAMES[seen.looked]} is {cards}."
        case Card.INSOMNIAC:
            return f"Just before morning you were {cards}."
    return "You moved no card and saw none."


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("jinrolog.sim.onuw.web", "pages"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["percent"] = "{:.0%}".format
    templates.globals.update(
        names=NAMES,
        person=PERSON,
        agents=others(PERSON),
        turns=TURNS,
        powers=_POWERS,
        survey=survey,
        statements=statements(PERSON),
        questions=questions(PERSON),
        choices=choices,
        describe_act=describe_act,
        describe_night=describe_night,
    )
    return templates
