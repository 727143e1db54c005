"""Facts about one game, as numbers, by which a classifier tries to tell real games from simulated ones.

Talk logs seldom show who died on the last day of a lost game, so no fact reads that day's deaths. What never
happened is dated after the end of the game.
"""

from collections import Counter
from collections.abc import Iterator
from typing import TypeAlias

from jinrolog.analysis.comparison.whole_game import WholeGame
from jinrolog.core.public_events import Death, Morning, TalkTurn
from jinrolog.core.records import Fate
from jinrolog.core.roles import Role, Side
from jinrolog.core.state import PublicState, count, is_among, seats_in, set_of

Fact: TypeAlias = tuple[str, int]

_SPECIAL = (Role.SEER, Role.MEDIUM, Role.BODYGUARD, Role.POSSESSED)
_VOICES = (Role.SEER, Role.MEDIUM)
_CLAIMED = (*_VOICES, Role.BODYGUARD)


def game_facts(game: WholeGame) -> dict[str, int]:
    """The facts of a game by name. Every game has the same ones, in the same order."""
    course = _Course(game)
    return dict([*_outcome(game), *_lives(game), *course.claims(), *course.results(), *course.deaths()])


def _outcome(game: WholeGame) -> Iterator[Fact]:
    state = game.state
    deaths = Counter(state.died.values())
    quiet = [day for day in range(state.first_vote_day, state.day) if deaths[day] < 2]
    yield "the village wins", game.winner == Side.VILLAGE
    yield "last day", state.day
    yield "nights without a death", len(quiet)
    yield "first night without a death", min(quiet, default=state.day)


def _lives(game: WholeGame) -> Iterator[Fact]:
    state = game.state
    for role in _SPECIAL:
        seat = game.roles.index(role) if role in game.roles else -1
        yield f"last day of the {role}", state.died.get(seat, state.day)
        yield f"the {role} is executed", state.executed.get(seat, state.day) < state.day
        yield f"the {role} is attacked", state.killed.get(seat, state.day) < state.day
    wolves = sorted(state.died.get(seat, state.day) for seat in seats_in(_holders(game, Role.WEREWOLF)))
    yield "last day of the first werewolf", wolves[0] if wolves else 0
    yield "last day of the second werewolf", wolves[1] if wolves[1:] else 0
    yield "werewolves on the last day", wolves.count(state.day)


def _holders(game: WholeGame, role: Role) -> int:
    return set_of(seat for seat, held in enumerate(game.roles) if held is role)


class _Course:
    """A game replayed once, with a note of each change of claim, each new result and each death."""

    def __init__(self, game: WholeGame) -> None:
        self._game, self._pack = game, _holders(game, Role.WEREWOLF)
        self._changes: list[tuple[int, int, Role | None, Role | None]] = []  # day, seat, from, to
        self._divined: Counter[tuple[int, int]] = Counter()  # by day and target: how many seers reported
        self._first_black = game.state.day + 1
        self._dead: list[tuple[Fate, int, int, set[str]]] = []  # with round, seat and how the player stood
        end = game.state
        state = self._opening = PublicState(end.size, end.first_vote_day, end.roles, end.gerd)
        for event in end.history:
            if isinstance(event, TalkTurn):
                self._hear(state, event)
                continue
            if isinstance(event, Death) and state.round > 0 and event.day < end.day:
                self._dead.append((event.fate, state.round, event.seat, _standing(state, event.seat)))
            elif isinstance(event, Morning) and event.day == game.first_talk_day + 1:
                self._opening = state.copy()
            state.apply(event)

    def claims(self) -> Iterator[Fact]:
        roles, changes, first_day = self._game.roles, self._changes, self._game.first_talk_day
        for role in _VOICES:
            yield f"{role} claims that stand after the first day", count(self._opening.claimants(role))
            yield (
                f"werewolves who stand as {role} after the first day",
                count(self._opening.claimants(role) & self._pack),
            )
            first = next((roles[seat] for _, seat, _, to in changes if to is role), None)
            yield f"the true {role} claims first", first is role
        for role in _CLAIMED:
            claimants = Counter(roles[seat] for seat in {seat for _, seat, _, to in changes if to is role})
            yield f"players who ever claim {role}", claimants.total()
            for held in (Role.VILLAGER, Role.POSSESSED, Role.WEREWOLF):
                yield f"{role} claims by a {held}", claimants[held]
            days = [day for day, seat, _, to in changes if to is role is roles[seat]]
            yield f"day of the true {role}'s claim", min(days, default=self._game.state.day + 1)
        yield (
            "seer or medium claims after the first day",
            sum(to in _VOICES and day > first_day for day, *_, to in changes),
        )
        yield "confessions", sum(to in (Role.WEREWOLF, Role.POSSESSED) for *_, to in changes)
        yield "seer or medium claims given up", sum(was in _VOICES for *_, was, _ in changes)
        yield (
            "seer or medium claims given up on the first day",
            sum(was in _VOICES and day == first_day for day, _, was, _ in changes),
        )
        yield "bodyguard claims given up", sum(was is Role.BODYGUARD for *_, was, _ in changes)

    def results(self) -> Iterator[Fact]:
        state, roles = self._game.state, self._game.roles
        for role in _VOICES:
            said = [state.results(seat, role) for seat in range(state.size)]
            for name, is_true in ((f"the true {role}", True), (f"fake {role}s", False)):
                own = [one for one in said if (roles[one.seat] is role) == is_true]
                yield f"human results by {name}", sum(count(one.whites) for one in own)
                yield f"werewolf results by {name}", sum(count(one.blacks) for one in own)
            fakes = [one for one in said if roles[one.seat] is not role]
            yield (
                f"werewolves whom fake {role}s call human",
                sum(count(one.whites & self._pack) for one in fakes),
            )
            yield (
                f"werewolves whom fake {role}s give away",
                sum(count(one.blacks & self._pack) for one in fakes),
            )
        yield "day of a seer's first werewolf result", self._first_black
        yield "targets that seers share on a day", sum(seers > 1 for seers in self._divined.values())

    def deaths(self) -> Iterator[Fact]:
        for fate, verb in ((Fate.EXECUTED, "executed"), (Fate.ATTACKED, "attacked")):
            dead = [one for one in self._dead if one[0] is fate]
            for standing in (
                "seer claimants",
                "medium claimants",
                "bodyguard claimants",
                "players called human",
                "players called werewolf",
            ):
                yield f"{standing} {verb}", sum(standing in stood for *_, stood in dead)
            first = [stood for _, vote, _, stood in dead if vote == 1]
            yield f"a seer claimant is {verb} first", any("seer claimants" in stood for stood in first)
            yield f"a medium claimant is {verb} first", any("medium claimants" in stood for stood in first)
        executed = [(vote, seat) for fate, vote, seat, _ in self._dead if fate is Fate.EXECUTED]
        hits = {vote for vote, seat in executed if is_among(seat, self._pack)}
        for vote in (1, 2, 3):
            yield f"execution {vote} hits a werewolf", vote in hits

    def _hear(self, state: PublicState, talk: TalkTurn) -> None:
        was, before = state.claimed(talk.speaker), state.results(talk.speaker, Role.SEER)
        state.apply(talk)
        if (claim := state.claimed(talk.speaker)) is not was:
            self._changes.append((talk.day, talk.speaker, was, claim))
        after = state.results(talk.speaker, Role.SEER)
        for target in seats_in((after.whites | after.blacks) & ~(before.whites | before.blacks)):
            self._divined[talk.day, target] += 1
        if after.blacks:
            self._first_black = min(self._first_black, talk.day)


def _standing(state: PublicState, seat: int) -> set[str]:
    """The classes that a player belongs to at this moment."""
    verdicts = {seer.of(seat) for seer in state.standing_results(Role.SEER)}
    return {f"{state.claimed(seat)} claimants", *(f"players called {species}" for species in verdicts)}
