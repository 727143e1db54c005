"""The reasoner's conclusions on stored villages, held against the true roles."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from jinrolog.analysis.logic.clues import Clue, ClueKind
from jinrolog.analysis.logic.deals import Worlds
from jinrolog.analysis.logic.reasoning import certain, shortest_conflict
from jinrolog.analysis.logic.stored import daily_worlds
from jinrolog.analysis.logic.wins import BUDGET, winning_executions
from jinrolog.analysis.logic.wording import clues_in_words
from jinrolog.core.errors import JinrologError
from jinrolog.core.public_events import Death
from jinrolog.core.records import Fate, Village
from jinrolog.core.roles import Species
from jinrolog.core.state import seats_in
from jinrolog.extractors.public import Reader


@dataclass(frozen=True, slots=True)
class DayRecord:
    """One day with a vote. `fakes` stand in a false claim, and `wrong` were given the wrong species."""

    village: str
    day: int
    alive: int
    fits: bool
    true_deal_fits: bool
    werewolves: tuple[str, ...]
    humans: tuple[str, ...]
    wrong: tuple[str, ...]
    fakes: tuple[str, ...]
    broken_fakes: tuple[str, ...]
    broken_true: tuple[str, ...]
    winning_executions: tuple[str, ...] | None
    executed: str | None

    @property
    def had_win(self) -> bool:
        """Whether the village had a forced win, in worlds that include the true one."""
        return self.true_deal_fits and bool(self.winning_executions)

    @property
    def took_win(self) -> bool:
        """Whether it had one, and executed a player who kept it."""
        return self.had_win and self.executed in (self.winning_executions or ())

    @property
    def threw_win(self) -> bool:
        """Whether it had one, and is known to have executed somebody else."""
        return self.had_win and self.executed is not None and not self.took_win


def day_records(
    village: Village, read: Reader | None = None, *, inferred: bool = True, budget: int = BUDGET
) -> list[DayRecord]:
    """The days of a village whose roles are all known. `read` and `inferred` are as for `evening_of`."""
    return [day_record(village, worlds, budget) for worlds in daily_worlds(village, read, inferred=inferred)]


def day_record(village: Village, worlds: Worlds, budget: int = BUDGET) -> DayRecord:
    """The record of the day of these worlds."""
    players, state = village.players, worlds.state
    said = {species: certain(worlds, species) for species in Species}
    wrong = [
        seat
        for one, seats in said.items()
        for seat in seats
        if (r := players[seat].role) and r.species is not one
    ]
    fakes = [seat for seat, claim in state.claims.items() if claim.role is not players[seat].role]
    roles = worlds.roles
    broken = [seat for seat, claim in state.claims.items() if roles[seat] and claim.role not in roles[seat]]
    winning = winning_executions(worlds, budget)

    def named(seats: list[int]) -> tuple[str, ...]:
        return tuple(players[seat].name for seat in seats)

    return DayRecord(
        village.id,
        state.day,
        len(state.alive),
        bool(worlds),
        bool(worlds.fitting([*worlds.clues, *true_deal(village)])),
        named(said[Species.WEREWOLF]),
        named(said[Species.HUMAN]),
        named(wrong),
        named(fakes),
        named([seat for seat in broken if seat in fakes]),
        named([seat for seat in broken if seat not in fakes]),
        None if winning is None else named(seats_in(winning)),
        next((one.name for one in players if (one.fate, one.last_day) == (Fate.EXECUTED, state.day)), None),
    )


def true_deal(village: Village) -> list[Clue]:
    """The true roles, as clues."""
    return [
        Clue(ClueKind.KNOWN, seat=seat, role=one.role) for seat, one in enumerate(village.players) if one.role
    ]


def objections(village: Village, worlds: Worlds) -> Iterator[tuple[Clue, ...]]:
    """Each set of clues that rules out the true deal. It points to a misread post or a broken convention."""
    truth = true_deal(village)
    while not worlds.fitting([*worlds.clues, *truth]) and (conflict := shortest_conflict(worlds, truth)):
        yield conflict
        worlds = worlds.fitting(clue for clue in worlds.clues if clue not in conflict)


def impossible_days(villages: Iterable[Village]) -> list[dict[str, Any]]:
    """A row for each objection to the true deal by the stored events, with its `days` and its post."""
    rows: dict[tuple[str, tuple[Clue, ...]], dict[str, Any]] = {}
    for village in (
        one for one in villages if not one.problem and all(player.role for player in one.players)
    ):
        names = [f"{player.name} ({player.role})" for player in village.players]
        with suppress(JinrologError):  # a cast that the engine cannot play
            for worlds in daily_worlds(village):
                deaths = [event for event in worlds.state.history if isinstance(event, Death)]
                for clues in objections(village, worlds):
                    post_no = clues[0].turn or None
                    text = next(
                        (one.text for one in village.posts if post_no and one.post_no == post_no), None
                    )
                    why = clues_in_words(clues, names, deaths, "en")
                    if clues[0].kind is ClueKind.TRUE_ONE_CLAIMS:
                        true = " and ".join(one.name for one in village.players if one.role is clues[0].role)
                        why += f", but it is {true}"
                    row: dict[str, Any] = {
                        "village": village.id,
                        "days": [],
                        "why": why,
                        "post_no": post_no,
                        "text": text,
                    }
                    rows.setdefault((village.id, clues), row)["days"].append(worlds.state.day)
    return list(rows.values())
