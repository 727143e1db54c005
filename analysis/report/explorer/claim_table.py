"""The table that players draw by hand: claimants down the side, days across the top."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter

from jinrolog.analysis.report.explorer.statements import Statement, layers_of
from jinrolog.analysis.report.tables import grouped
from jinrolog.core.records import Action, ActionKind, Basis, EventKind, Fate, Player, Village
from jinrolog.core.roles import Role

_ROLE_OF_REPORT = {
    EventKind.DIVINED: Role.SEER,
    EventKind.IDENTIFIED: Role.MEDIUM,
    EventKind.GUARDED: Role.BODYGUARD,
}
_CALLS = (EventKind.DECIDE_DIVINE, EventKind.DECIDE_EXECUTE)
_ROLES = (
    Role.SEER,
    Role.MEDIUM,
    Role.BODYGUARD,
    Role.FREEMASON,
    Role.VILLAGER,
    Role.POSSESSED,
    Role.WEREWOLF,
)
_DEATHS = (Fate.EXECUTED, Fate.ATTACKED, Fate.SUDDEN, Fate.UNKNOWN)
_NIGHT = (ActionKind.DIVINE, ActionKind.GUARD, ActionKind.ATTACK)


@dataclass(frozen=True, slots=True)
class Claimant:
    """One player's statements in one role, by day."""

    name: str
    days: Mapping[int, Sequence[Statement]]
    layers: str


@dataclass(frozen=True, slots=True)
class Group:
    """Those who claim one role."""

    role: Role | None
    claimants: Sequence[Claimant]
    layers: str


@dataclass(frozen=True, slots=True)
class ClaimTable:
    """`calls` are the leader's decisions; `votes` (by voter) and `night` are what the log records.

    Where most causes of death could not be told, they are `veiled` and the dead share one row:
    a dead wolf is the easiest to tell, so a known cause would give the role away.
    """

    days: Sequence[int]
    groups: Sequence[Group]
    calls: Mapping[EventKind, Mapping[int, Sequence[Statement]]]
    deaths: Mapping[Fate, Mapping[int, Sequence[Player]]]
    votes: Mapping[str, Mapping[int, Sequence[Action]]]
    night: Mapping[ActionKind, Mapping[int, Sequence[Action]]]
    veiled: bool


def claim_table(village: Village, statements: Sequence[Statement]) -> ClaimTable:
    """Lay out a village's statements and deaths."""
    calls = grouped((one for one in statements if one.event.kind in _CALLS), lambda one: one.event.kind)
    claims = _with_roles([one for one in statements if one.event.kind not in _CALLS])
    by_role = grouped(claims, lambda pair: pair[0])
    roles = sorted(by_role, key=lambda role: _ROLES.index(role) if role in _ROLES else len(_ROLES))
    dead = [player for player in village.players if has_died(player, village)]
    veiled = 3 * sum(one.fate is Fate.UNKNOWN for one in dead) > len(dead)
    fates = grouped(dead, lambda one: Fate.UNKNOWN if veiled else one.fate)
    recorded = grouped((one for one in village.actions if one.basis is Basis.RECORDED), attrgetter("kind"))
    votes = grouped(recorded.get(ActionKind.VOTE, ()), attrgetter("actor"))
    day = attrgetter("day")
    return ClaimTable(
        days=sorted(
            {*range(village.first_vote_day - 1, village.last_day + 1), *(one.event.day for one in statements)}
        ),
        groups=[_group(role, [one for _, one in by_role[role]]) for role in roles],
        calls={kind: _by_day(calls[kind]) for kind in _CALLS if kind in calls},
        deaths={fate: grouped(fates[fate], attrgetter("last_day")) for fate in _DEATHS if fate in fates},
        votes={one.name: grouped(votes[one.name], day) for one in village.players if one.name in votes},
        night={kind: grouped(recorded[kind], day) for kind in _NIGHT if kind in recorded},
        veiled=veiled,
    )


def has_died(player: Player, village: Village) -> bool:
    """Whether the player is known to have died, if not how. In a flawed log, silence proves nothing."""
    fell_silent = player.last_day < village.last_day and not village.problem
    return fell_silent or player.fate not in (Fate.SURVIVED, Fate.UNKNOWN)


def short_names(village: Village) -> dict[str, str]:
    """Each player's name without its title, unless two would then be the same."""
    short = {player.name: player.name.rpartition(" ")[2] for player in village.players}
    uses = Counter(short.values())
    return {name: last if last and uses[last] == 1 else name for name, last in short.items()}


def _with_roles(statements: Sequence[Statement]) -> Iterator[tuple[Role | None, Statement]]:
    """A retraction that names no role belongs to the one its speaker last spoke in."""
    latest: dict[str, Role | None] = {}
    for one in statements:
        role = _ROLE_OF_REPORT.get(one.event.kind) or one.event.role or latest.get(one.event.speaker)
        if not one.layers:
            latest[one.event.speaker] = role
        yield role, one


def _group(role: Role | None, statements: Sequence[Statement]) -> Group:
    """Claimants stand in the order of their claims, ahead of those who only have dropped candidates."""
    speakers = grouped(sorted(statements, key=lambda one: bool(one.layers)), lambda one: one.event.speaker)
    claimants = [
        Claimant(name, _by_day([one for one in statements if one.event.speaker == name]), layers_of(own))
        for name, own in speakers.items()
    ]
    return Group(role, claimants, layers_of(statements))


def _by_day(statements: Sequence[Statement]) -> dict[int, list[Statement]]:
    return grouped(statements, lambda one: one.event.day)
