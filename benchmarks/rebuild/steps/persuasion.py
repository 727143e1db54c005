"""Whether a text agent's accusations move the votes of `human` agents, for docs/results/talk.md."""

from random import Random
from statistics import fmean, stdev
from typing import NamedTuple

from benchmarks.rebuild.workspace import Workspace
from jinrolog.core.casts import CASTS
from jinrolog.core.roles import Role
from jinrolog.sim import TextAgent
from jinrolog.sim.agents.registry import find_agent
from jinrolog.sim.play.engine import deal
from jinrolog.sim.studies.batches import game_rng
from jinrolog.sim.talk.conversation import talk_language
from jinrolog.sim.talk.spoken_game import SpokenGame, draw_names

AFTER = ("model",)

_GAMES = 300
_CAST = CASTS["aiwolf9"]


class Accuser(TextAgent):
    """A script in a text seat. Each day it accuses the next living player who is no ally, and votes so."""

    seconds = None
    lines: tuple[str, ...] = (
        "I suspect {name}, who has dodged every question.",
        "{name} only ever follows the others. Let's vote for {name}.",
    )
    names: list[str]

    def reply(self, prompt: str, options: list[str]) -> str:
        board = self.view.board
        name = self.names[self.accused()]
        if options:
            return name if name in options else options[0]
        is_due = board.day > 0 and board.turn < len(self.lines) and board.day not in board.executed.values()
        return self.lines[board.turn].format(name=name) if is_due else "Skip"

    def accused(self) -> int:
        """Whom it accuses today."""
        return min(self.view.strangers, key=lambda seat: (seat - self.view.seat) % len(self.names))


class Blunt(Accuser):
    """The same accusations without reasons."""

    lines = ("I suspect {name}.", "Let's vote for {name}.")


class Rambler(Accuser):
    """The same accusations in one sentence that is too long, so that every line is rejected."""

    lines = tuple(f"{line.replace('.', ',')}{' and so on' * 60}" for line in Accuser.lines)


class Effect(NamedTuple):
    """By game: the share of the others' first votes that went to the accused, and whether the agent won."""

    shares: list[float]
    wins: list[float]

    @property
    def votes(self) -> float:
        """The mean share."""
        return fmean(self.shares)


def first_votes(agent_class: type[Accuser], role: Role, games: int) -> Effect:
    """Play one seat among eight `human` agents. Every class gets the same seats and deals."""
    effect, language, size, human = Effect([], []), talk_language("en"), len(_CAST.roles), find_agent("human")
    for number in range(games):
        rng, seat, agent = game_rng(0, number), number % size, agent_class()
        agent.names = draw_names(language, size, rng)
        agents = [agent if other == seat else human() for other in range(size)]
        teams = ["script" if other == seat else "human" for other in range(size)]
        roles = deal(_CAST, rng, {seat: role})
        spoken = SpokenGame(_CAST, agents, teams, agent.names, roles, language, rng, Random(number))
        spoken.play()
        votes = dict(spoken.game.board.ballots[0].votes)
        accused = votes.pop(seat)
        effect.shares.append(fmean(target == accused for voter, target in votes.items() if voter != accused))
        effect.wins.append(spoken.game.winner is role.side)
    return effect


def run(work: Workspace) -> None:
    """Play the games, and write the table."""
    rows = []
    scripts = (
        ("Every line is rejected", Rambler),
        ("Accuses with reasons", Accuser),
        ("Accuses without", Blunt),
    )
    for role in (Role.VILLAGER, Role.WEREWOLF):
        for label, agent_class in scripts:
            rows.append((role, label, *map(_with_interval, first_votes(agent_class, role, _GAMES))))
    header = (
        f"Its role, {_GAMES} games a row",
        "The script",
        "Others' first votes for the accused",
        "Its wins",
    )
    work.write_table("docs/results/talk.md", "persuasion", header, rows)


def _with_interval(values: list[float]) -> str:
    return f"{fmean(values):.1%} ± {196 * stdev(map(float, values)) / len(values) ** 0.5:.1f}"
