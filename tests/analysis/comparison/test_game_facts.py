from jinrolog.analysis.comparison.game_facts import game_facts
from jinrolog.analysis.comparison.whole_game import WholeGame
from jinrolog.core import EventKind, Fate, Role, Species
from jinrolog.core.public_events import Death, Morning, Statement, TalkTurn
from jinrolog.core.state import PublicState

ROLES = (Role.SEER, Role.WEREWOLF, Role.WEREWOLF, Role.BODYGUARD, *[Role.VILLAGER] * 4)


def test_the_facts_of_a_scripted_game():
    state = PublicState(8, 1)
    for event in (
        Morning(1),
        *(TalkTurn(1, 0, seat, Statement(EventKind.CO, Role.SEER)) for seat in (4, 0, 1)),
        TalkTurn(1, 1, 4, Statement(EventKind.RETRACT_CO)),
        TalkTurn(1, 1, 0, Statement(EventKind.DIVINED, None, 2, Species.WEREWOLF)),
        TalkTurn(1, 1, 1, Statement(EventKind.DIVINED, None, 2, Species.HUMAN)),
        Death(1, 2, Fate.EXECUTED),
        Death(1, 0, Fate.ATTACKED),
        Morning(2),
        Death(2, 3, Fate.EXECUTED),
    ):
        state.apply(event)
    game = WholeGame(state, ROLES, "werewolf")
    expected = {
        "seer claims that stand after the first day": 2,
        "seer claims by a villager": 1,
        "seer or medium claims given up": 1,
        "the true seer claims first": 0,
        "werewolves whom fake seers call human": 1,
        "targets that seers share on a day": 1,
        "players called werewolf executed": 1,
        "a seer claimant is attacked first": 1,
        "execution 1 hits a werewolf": 1,
        "the bodyguard is executed": 0,  # on the last day, which no fact reads
    }
    facts = game_facts(game)
    assert ({name: facts[name] for name in expected}, len(facts)) == (expected, 76)
    assert (game.outcome().formation, game.outcome().first_executed) == ("2-0", "werewolf")
