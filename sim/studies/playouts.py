"""Playing a position on to the end."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from random import Random

from jinrolog.analysis.logic.clues import CONVENTIONS, ClueKind
from jinrolog.analysis.logic.deals import REPORTS, exact_worlds
from jinrolog.analysis.logic.weighing import WeightedWorlds
from jinrolog.core.errors import UsageError
from jinrolog.core.public_events import Death, Morning, Statement, TalkTurn
from jinrolog.core.records import ActionKind, EventKind, Fate
from jinrolog.core.roles import Role
from jinrolog.core.state import PublicState
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.snapshots import snapshots_of
from jinrolog.sim.play.engine import Engine
from jinrolog.sim.play.game import Game
from jinrolog.sim.play.view import Board
from jinrolog.sim.studies.batches import game_rng
from jinrolog.sim.studies.positions import PastEvent, Position


def play_out(
    position: Position, agents: Sequence[Agent], seed: int, games: int, victim: int | None = None
) -> Iterator[Game]:
    """Play a position to the end, `games` times. `victim` is executed next, whatever the votes say."""
    starts = [_Start(position, events) for events, _ in position.pasts]
    weights = [weight for _, weight in position.pasts]
    if not position.roles:
        weights = [weight * own for weight, own in zip(weights, _weigh(position, starts), strict=True)]
    for number in range(games):
        rng = game_rng(seed, number)
        start = starts[0] if len(starts) == 1 else rng.choices(starts, weights)[0]
        yield start.play(agents, rng, victim)


def _weigh(position: Position, starts: Sequence["_Start"]) -> list[float]:
    """Give each start its worlds, and return their total weights.

    Evidence takes the place of the conventions. If nothing fits it, the claimants' reports are taken to be
    misread, and failing that the causes of death. A board has no evidence, and must fit as it stands.
    """
    evidence = position.evidence or [dict.fromkeys(Role, 1.0)] * len(position.names)
    conventions = () if position.evidence else CONVENTIONS
    exact = [
        exact_worlds(one.seen(), position.cast.rules, conventions=conventions, known=position.known)
        for one in starts
    ]
    for doubted in ((), REPORTS, (*REPORTS, ClueKind.DEATHS)) if position.evidence else [()]:
        fitting = [one.fitting(clue for clue in one.clues if clue.kind not in doubted) for one in exact]
        if any(fitting):
            weighted = [WeightedWorlds(worlds, evidence) for worlds in fitting]
            for start, worlds in zip(starts, weighted, strict=True):
                start.worlds = worlds
            return [worlds.total for worlds in weighted]
    raise UsageError("no deal of the cast's roles fits it with the game still going on; `reason` says why.")


class _Start:
    """One way of telling a position's past. Games start before its last night, when the seers choose."""

    def __init__(self, position: Position, events: Sequence[PastEvent]) -> None:
        self._position, self._state = position, Board.of(position.cast).state
        self._last_night: list[Death] = []
        self._reported: defaultdict[int, dict[int, None]] = defaultdict(dict)  # each seer's targets, in order
        for event in events:
            if isinstance(event, Death) and event.day == position.day and event.fate is not Fate.EXECUTED:
                self._last_night.append(event)
            else:
                self._state.apply(event)
            if isinstance(event, TalkTurn) and isinstance(said := event.statement, Statement):
                if said.kind is EventKind.DIVINED and said.target is not None:
                    self._reported[event.speaker][said.target] = None
                elif said.kind is EventKind.RETRACT_RESULT and said.target is not None:
                    self._reported[event.speaker].pop(said.target, None)
        self.worlds: WeightedWorlds | None = None
        last_talk = position.day - position.vote_is_ahead  # its evening is replayed once for all the games
        self._evening = snapshots_of(Board.of(position.cast, self._state.copy())).evening(last_talk)

    def seen(self) -> PublicState:
        """The state as an onlooker sees it at the position."""
        state = self._state.copy()
        for death in self._last_night:
            state.apply(death)
        if self._position.night_is_over:
            state.apply(Morning(state.day + 1))
        return state

    def play(self, agents: Sequence[Agent], rng: Random, victim: int | None) -> Game:
        position = self._position
        roles = position.roles if self.worlds is None else self.worlds.draw(rng)
        engine = Engine(position.cast, agents, rng, roles, self._state.copy())
        snapshots_of(engine.board).evenings[self._evening.day] = self._evening
        self._recall(engine)
        engine.seat_agents()
        if position.night_is_over:
            self._replay_last_night(engine)
        elif position.vote_is_ahead:
            engine.finish_day(victim)
            victim = None
        else:
            engine.night()
        return engine.play_on(victim)

    def _recall(self, engine: Engine) -> None:
        """Tell the living what their roles have taught them before the last night."""
        state, position = self._state, self._position
        for medium in engine.living[Role.MEDIUM]:
            for seat, day in state.executed.items():
                engine.reveal(medium, seat, day)
        for wolf in engine.living[Role.WEREWOLF]:
            engine.views[wolf].targets.update({day: seat for seat, day in state.killed.items()})
        for day, kind, actor, target in position.nights:
            if kind is ActionKind.GUARD and actor is not None:
                engine.views[actor].targets[day] = target
        for seer in engine.living[Role.SEER]:
            for night, target in self._divinations(engine, seer).items():
                engine.reveal(seer, target, night)

    def _divinations(self, engine: Engine, seer: int) -> dict[int, int]:
        """Whom a seer divined in each night before the last: as recorded, as reported, or else by lot."""
        rules, died, recorded = engine.rules, self._state.died, self._recorded(seer)
        nights = range(rules.first_vote_day - rules.first_divination, self._position.day)
        if recorded:
            return {night: recorded[night] for night in nights if night in recorded}
        targets = dict(zip(nights, self._reported[seer], strict=False))
        for night in nights[len(targets) :]:
            living = [seat for seat in engine.seats if died.get(seat, night + 1) > night]
            if new := [
                seat for seat in self._divinable(engine, seer, living) if seat not in targets.values()
            ]:
                targets[night] = engine.rng.choice(new)
        return targets

    def _replay_last_night(self, engine: Engine) -> None:
        day, dying = self._position.day, [death.seat for death in self._last_night]
        if engine.rules.first_divination or day >= engine.rules.first_vote_day:
            for seer in engine.living[Role.SEER]:
                if seer in dying or seer < engine.first:
                    continue
                target = self._recorded(seer).get(day)
                if target is None:
                    target = engine.referee.target(seer, "divine", engine.state.alive)
                    allowed = [*self._divinable(engine, seer, engine.state.alive), *dying]
                    target = target if target in allowed else engine.rng.choice(allowed)
                engine.reveal(seer, target, day)
        for death in self._last_night:
            engine.bury(death.seat, death.fate)

    def _recorded(self, seer: int) -> dict[int, int]:
        return {
            day: target
            for day, kind, actor, target in self._position.nights
            if kind is ActionKind.DIVINE and actor == seer
        }

    @staticmethod
    def _divinable(engine: Engine, seer: int, survivors: Sequence[int]) -> list[int]:
        """A hamster who lived through the night was not divined in it."""
        return [seat for seat in survivors if seat != seer and not engine.roles[seat].dies_of_divination]
