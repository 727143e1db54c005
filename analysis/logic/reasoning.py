"""All that follows from one position, as frozen records in which players are names."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from string import ascii_letters

from jinrolog.analysis.logic.clues import CONVENTIONS, Clue, ClueKind
from jinrolog.analysis.logic.deals import ENEMIES, Worlds, exact_worlds
from jinrolog.analysis.logic.wins import BUDGET, UndecidedError, WinSearch, winning_executions
from jinrolog.core.public_events import Death
from jinrolog.core.roles import Role, Species
from jinrolog.core.rule_sets import Rules
from jinrolog.core.state import PublicState, seats_in

MOST_LINEUPS = 100
_MOST_CONFLICTS = 6  # that are compared to find the shortest
_LETTERS = dict(zip(Role, ascii_letters, strict=False))


@dataclass(frozen=True, slots=True)
class Turn:
    """The next execution on a morning with these `dead` and these results: claimant, target and species."""

    dead: tuple[str, ...]
    results: tuple[tuple[str, str, Species], ...]
    execute: str


@dataclass(frozen=True, slots=True)
class Plan:
    """One way to force a win: today's execution, each seer claimant's target, and tomorrow's execution.

    That is `then`, except on the mornings in `unless`. It is None if today's execution ends the game.
    """

    execute: str
    divine: Mapping[str, str]
    then: str | None = None
    unless: tuple[Turn, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Viewpoint:
    """What holds in some worlds. `greys` are the living who may be a werewolf and may not.

    `lineups` gives the roles that the claimants can hold together, up to `MOST_LINEUPS` ways.
    `winning_executions` is None where the search ran out of its budget.
    """

    werewolves: tuple[str, ...] = ()
    humans: tuple[str, ...] = ()
    greys: tuple[str, ...] = ()
    lineups: tuple[Mapping[str, Role], ...] = ()
    winning_executions: tuple[str, ...] | None = ()
    plan: Plan | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Reasoning(Viewpoint):
    """What holds in all worlds at the end of a day's talk, and in each claimant's view.

    `broken` gives each claimant without a view the fewest clues found that rule them out. If no world `fits`,
    nothing is concluded: `conflict` has clues that cannot all hold, and `doubts` each clue or convention
    without which a world would fit. Clues speak of seats, which `names` names, and of `deaths`.
    """

    village: str
    day: int
    assumed: tuple[str, ...]
    alive: tuple[str, ...]
    executions_left: int
    power_play: bool
    unrecorded_days: tuple[int, ...]  # past days with a vote whose dead are not known, and count as alive
    claims: Mapping[str, Role]
    views: Mapping[str, Viewpoint]
    broken: Mapping[str, tuple[Clue, ...]]
    fits: bool
    conflict: tuple[Clue, ...]
    doubts: tuple[Clue | str, ...]
    names: tuple[str, ...] = field(repr=False)
    cast: tuple[Role, ...] = field(repr=False)
    deaths: tuple[Death, ...] = field(repr=False)
    is_board: bool = False


def reason_about(
    state: PublicState,
    rules: Rules,
    names: Sequence[str],
    village: str = "",
    *,
    conventions: Collection[str] = CONVENTIONS,
    known: Mapping[int, Role | Species] | None = None,
    dummy: int | None = None,
    budget: int = BUDGET,
) -> Reasoning:
    """Reason about a state at the end of a day's talk. The options are those of `exact_worlds`."""
    worlds = exact_worlds(state, rules, conventions=conventions, known=known, dummy=dummy)
    views, broken = {}, {}
    for seat, claim in state.claims.items() if worlds.branches else ():
        if (view := worlds.view(seat)).branches:
            views[names[seat]] = viewpoint_of(view, names, budget)
        else:
            broken[names[seat]] = shortest_conflict(
                worlds, [Clue(ClueKind.KNOWN, seat=seat, role=claim.role)]
            )
    outright = viewpoint_of(worlds, names, budget) if worlds else Viewpoint()
    conflict = () if worlds else shortest_conflict(worlds, [])
    return Reasoning(
        **{name: getattr(outright, name) for name in Viewpoint.__dataclass_fields__},
        village=village,
        day=state.day,
        assumed=tuple(one for one in CONVENTIONS if one in conventions),
        alive=tuple(names[seat] for seat in state.alive),
        executions_left=(len(state.alive) - 1 - (rules.gerd and state.day < rules.first_vote_day)) // 2,
        power_play=worlds.allows_power_play,
        unrecorded_days=tuple(
            day for day in range(rules.first_vote_day, state.day) if day not in state.died.values()
        ),
        claims={names[seat]: claim.role for seat, claim in state.claims.items()},
        views=views,
        broken=broken,
        fits=bool(worlds),
        conflict=conflict,
        doubts=tuple(_doubts(worlds, conflict)),
        names=tuple(names),
        cast=state.roles,
        deaths=tuple(event for event in state.history if isinstance(event, Death)),
    )


def certain(worlds: Worlds, species: Species) -> list[int]:
    """The living who are of a species in every world, if there is any."""
    roles = worlds.roles
    return [seat for seat in worlds.state.alive if {role.species for role in roles[seat]} == {species}]


def shortest_conflict(worlds: Worlds, assumed: Sequence[Clue]) -> tuple[Clue, ...]:
    """Clues that leave no world together with those `assumed`, and of which none can be spared.

    Several such sets are compared, each lacking a clue of an earlier one.
    """
    own = {clue.seat for clue in assumed}
    clues = sorted(worlds.clues, key=lambda clue: (clue.seat in own, clue.kind is ClueKind.DEATHS, -clue.day))
    found: list[list[Clue]] = []
    trials = [clues]
    while trials and len(found) < _MOST_CONFLICTS and all(len(conflict) > 2 for conflict in found):
        needed = trial = trials.pop(0)
        if not worlds.fitting([*assumed, *trial]):
            for size in (9, 3, 1):  # most clues can be spared, so try several at once first
                for spared in [needed[start : start + size] for start in range(0, len(needed), size)]:
                    fewer = [clue for clue in needed if clue not in spared]
                    needed = needed if worlds.fitting([*assumed, *fewer]) else fewer
            found.append(needed)
            trials += [[other for other in trial if other is not clue] for clue in needed]
    shortest = min(found, key=len)
    return tuple(sorted(shortest, key=lambda clue: (list(ClueKind).index(clue.kind), clue.day)))


def _doubts(worlds: Worlds, conflict: Sequence[Clue]) -> Iterator[Clue | str]:
    for clue in conflict:
        is_doubtful = clue.kind not in (ClueKind.TRUE_ONE_CLAIMS, ClueKind.DUMMY)
        if is_doubtful and worlds.fitting(other for other in worlds.clues if other != clue):
            yield clue
    for convention in worlds.conventions if conflict else ():
        if Worlds(worlds.state, worlds.rules, worlds.clues, set(worlds.conventions) - {convention}):
            yield convention


def viewpoint_of(worlds: Worlds, names: Sequence[str], budget: int = BUDGET) -> Viewpoint:
    """What holds in these worlds, of which there must be some."""
    werewolves, humans = certain(worlds, Species.WEREWOLF), certain(worlds, Species.HUMAN)
    has_vote = worlds.state.day >= worlds.state.first_vote_day
    winning = winning_executions(worlds, budget) if has_vote else 0
    return Viewpoint(
        werewolves=tuple(names[seat] for seat in werewolves),
        humans=tuple(names[seat] for seat in humans),
        greys=tuple(names[seat] for seat in worlds.state.alive if seat not in werewolves + humans),
        lineups=tuple(islice(_lineups(worlds, names), MOST_LINEUPS)),
        winning_executions=None if winning is None else tuple(names[seat] for seat in seats_in(winning)),
        plan=_plan(WinSearch(worlds, budget), winning, names) if winning else None,
    )


def _lineups(worlds: Worlds, names: Sequence[str]) -> Iterator[dict[str, Role]]:
    claims = worlds.state.claims
    claimants = [seat for seat, claim in claims.items() if claim.role not in {Role.VILLAGER, *ENEMIES}]
    seats, words = worlds.spelt(dict.fromkeys(claimants, _LETTERS), MOST_LINEUPS)
    roles = {letter: role for role, letter in _LETTERS.items()}
    for word in sorted(words) if claimants else ():
        yield {names[seat]: roles[word[seats.index(seat)]] for seat in claimants}


def _plan(search: WinSearch, winning: int, names: Sequence[str]) -> Plan | None:
    """The plan that executes the likeliest werewolf among the winning executions, if the budget allows."""
    executed = search.ranked(search.start, winning)[0]
    dusk = search.dusks(search.start, executed)[-1]  # the one without a nekomata's victim, if there is one
    try:
        targets = search.targets(dusk, executed) or ()
        dusk = dusk._replace(singled_out=sum({1 << target for _, target in targets}))
        mornings = [
            (
                stage,
                results,
                [seat for seat in search.ranked(stage, stage.living) if search.wins(stage, seat)],
            )
            for stage, results in search.mornings(dusk, executed, targets)
        ]
    except UndecidedError:
        return None
    divine = {names[seer]: names[target] for seer, target in targets}
    if not mornings:
        return Plan(names[executed], divine)
    usual = max(search.ranked(dusk, dusk.living), key=lambda seat: sum(seat in won for _, _, won in mornings))
    unless = tuple(
        Turn(
            tuple(names[seat] for seat in seats_in(dusk.living & ~stage.living)),
            tuple((names[seat], names[target], species) for seat, target, species in results),
            names[won[0]],
        )
        for stage, results, won in mornings
        if usual not in won
    )
    return Plan(names[executed], divine, names[usual], unless)
