"""Small scenes at a table of 15, and scores simple enough to add up by hand."""

from random import Random

from jinrolog.core import EventKind, Fate, Role, Species
from jinrolog.core.casts import CASTS
from jinrolog.core.public_events import Death, TalkTurn
from jinrolog.sim import Statement, View
from jinrolog.sim.agents.nakamura import Scores
from jinrolog.sim.agents.nakamura.score_sums import ScoreSums
from jinrolog.sim.agents.nakamura.scores import Answer
from jinrolog.sim.play.view import Board, Result

HUMAN, WEREWOLF = Species


def scores(roles=(), pairs=(), timing=()):
    """Scores from plain dictionaries."""
    parts = (dict(roles), {name: [score] for name, score in dict(pairs).items()})
    parts += ({name: [chance] for name, chance in dict(timing).items()},)
    return Scores(*({name: Answer(tuple(row), 1, "people") for name, row in part.items()} for part in parts))


SIMPLE = scores(
    roles={
        "claims seer first": [0, 80, 0, 10, 10],
        "claims seer after a rival": [0, 30, 0, 30, 10],
        "claims medium first": [0, 0, 80, 10, 10],
        "claims medium after a rival": [0, 0, 30, 10, 30],
        "divined werewolf, by a sole claimant": [0, 0, 0, 0, 100],
        "divined werewolf, by a contested claimant": [0, 0, 0, 0, 40],
        "divined human, by a sole claimant": [100, 0, 0, 0, 0],
    },
    pairs={"claim seer and seer": 20, "divined human": 80},
)


class Scene:
    """A board on which things are said and done, a turn at a time."""

    def __init__(self, day=2, scores=SIMPLE):
        self.board, self.scores = Board(CASTS["aiwolf15"], day, tuple(range(15))), scores

    @property
    def sums(self):
        return ScoreSums.of(self.board, self.scores)

    def says(self, speaker, *statement):
        self.board.apply(TalkTurn(self.board.day, self.board.turn, speaker, Statement(*statement)))
        self.board.turn += 1
        return self

    def claims(self, role, *speakers):
        for speaker in speakers:
            self.says(speaker, EventKind.CO, role)
        return self

    def divines(self, speaker, target, species):
        return self.says(speaker, EventKind.DIVINED, None, target, species)

    def dies(self, how, *seats):
        for seat in seats:
            self.board.apply(
                Death(self.board.day - 1, seat, Fate.EXECUTED if how == "executed" else Fate.ATTACKED)
            )
        return self

    def seat(self, kind, role, fellows=(), results=(), seed=0):
        """An agent of this kind in seat 0."""
        agent = type("Seated", (kind,), {"scores": self.scores})()
        known = {0: role} | dict.fromkeys(fellows, Role.WEREWOLF)
        agent.view = View(0, role, self.board, known, Random(seed))
        agent.view.results += [Result(day, *result) for day, result in enumerate(results)]
        agent.start()
        return agent

    def hear(self, agent):
        """All that the agent has to say, which is put on the board."""
        said = []
        while (statement := agent.talk()) is not None:
            if isinstance(statement, Statement):
                said.append(statement)
                self.says(0, *statement)
            else:
                self.board.turn += 1
        return said
