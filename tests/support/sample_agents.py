"""Agents that put the engine, tournaments and the AIWolf client to the test."""

from jinrolog.core import EventKind, Role, Species
from jinrolog.sim import SKIP, Agent, Statement
from jinrolog.sim.agents.registry import AGENTS, find_agent

FAIR_AGENTS = [name for name in AGENTS if not find_agent(name).agent_class.sees_hidden]


class Chatter(Agent):
    """Says and whispers, at random, every kind of thing that the protocol has a sentence for."""

    def talk(self):
        rng = self.view.rng
        target, role = rng.choice(self.view.others), rng.choice(self.view.board.cast.roles)
        species = rng.choice(list(Species))
        statements = [
            Statement(EventKind.CO, role),
            Statement(EventKind.DENY_CO, role),
            Statement(EventKind.ESTIMATE, role, target),
            Statement(EventKind.DIVINED, None, target, species),
            Statement(EventKind.IDENTIFIED, None, target, species),
            Statement(EventKind.GUARDED, target=target),
            Statement(EventKind.WILL_VOTE, target=target),
            Statement(EventKind.CALL_EXECUTE, target=target),
            Statement(EventKind.CALL_DIVINE, target=target),
        ]
        return rng.choice([*statements, SKIP]) if self.view.board.turn < 2 else None

    whisper = talk


class Faulty(Agent):
    """Raises when it should vote, and answers everything else against the rules."""

    def talk(self):
        return "good morning"

    def vote(self):
        raise RuntimeError("no idea")

    def divine(self):
        return 99

    def guard(self):
        return self.view.seat

    def attack(self):
        return None


class Peeker(Agent):
    """Declares that it sees more than a player may."""

    sees_hidden = True


class Traitor(Agent):
    """As a werewolf, votes for its fellows."""

    def vote(self):
        fellows = [seat for seat in self.view.others if self.view.known.get(seat) is Role.WEREWOLF]
        return fellows[0] if fellows else super().vote()
