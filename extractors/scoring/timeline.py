"""How complete the timeline of talk-only villages is, and how often it is right.

Each check yields pairs of a measure and whether one case of it came out well.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, TypeAlias

from jinrolog.core.errors import InputError
from jinrolog.core.records import ActionKind, Basis, EventKind, Fate, Player, Village
from jinrolog.core.roles import Role, Side
from jinrolog.core.store.store import Store, require_villages
from jinrolog.core.support.intervals import Rate
from jinrolog.extractors.timeline.deaths import executed_of_two, two_dead, voted_out
from jinrolog.extractors.timeline.guards import invites_a_pass, is_quiet

if TYPE_CHECKING:
    import pandas as pd

Cases: TypeAlias = Iterator[tuple[str, bool]]

MEASURES = {
    "deaths_explained": "Deaths before the last day that have a cause",
    "last_executions_known": "Last executions that are known, in games the wolves won",
    "all_deaths_explained": "All deaths that have a cause, counting two on a lost game's last day",
    "divinations_known": "Nights of a living seer with a known divination",
    "guards_known": "Nights of a living bodyguard with a known guard",
    "quiet_guards_known": "The same, on nights without a victim",
    "votes_known": "Ballots that were declared",
    "quiet_endgame": "Nights without a bodyguard that have no victim, with 9, 7, 5 or 3 alive",
    "quiet_otherwise": "The same, with any other number alive",
    "right_by_roles": "Talk alone picks the executed, of two dead of whom one is a wolf",
    "right_by_medium": "Talk without mediums' results picks the one the true medium reports on",
    "right_by_votes": "That day's talk alone picks the last wolf, in games the village won",
    "true_causes": "Causes and days of death that agree with the record",
    "true_deaths_explained": "Recorded deaths that have a cause",
    "true_divinations": "Divinations that agree with the record",
    "true_guards": "Guards that agree with the record",
    "true_votes": "Ballots that agree with the record",
}
_DEAD = (Fate.EXECUTED, Fate.ATTACKED, Fate.SUDDEN)
_NIGHTLY = {Role.SEER: ActionKind.DIVINE, Role.BODYGUARD: ActionKind.GUARD}
_PLURAL = {ActionKind.DIVINE: "divinations", ActionKind.GUARD: "guards", ActionKind.VOTE: "votes"}


def evaluate_timeline(store: Store, truth: Iterable[Village] = ()) -> pd.DataFrame:
    """Measure the timeline of the extracted villages that were imported from talk alone.

    There is one row a `measure`, with its `meaning`, `hits` out of `cases`, and the `rate` with the
    `low` and `high` ends of its 95% interval. `truth` holds full records of some of the same villages,
    from `scraper.load` or `read_fates`. A measure without cases is left out.
    """
    import pandas as pd

    require_villages(store)
    sql = "SELECT village FROM games WHERE source = 'csv' AND talk_read ORDER BY village"
    ids = [village for (village,) in store.rows(sql)]
    if not ids:
        cause = "it holds no extracted village of talk alone; import talk CSVs and run `jinrolog extract`."
        raise InputError(str(store), cause)
    records = {village.id: village for village in truth}
    counts: Counter[tuple[str, bool]] = Counter()
    for village in store.villages(ids, posts=False):
        for check in (_known_deaths, _known_actions, _quiet_nights, _blind_tests):
            counts.update(check(village))
        if village.id in records:
            counts.update(_against_the_record(village, records[village.id]))
    if records and not any(measure.startswith("true_") for measure, _ in counts):
        cause = "the truth given has no full record of its talk-only villages; give logs of the same games."
        raise InputError(str(store), cause)
    rates = {name: Rate(counts[name, True], counts[name, True] + counts[name, False]) for name in MEASURES}
    return pd.DataFrame(
        [(name, MEASURES[name], r.hits, r.total, r.value, *r.ci95) for name, r in rates.items() if r.total],
        columns=["measure", "meaning", "hits", "cases", "rate", "low", "high"],
    )


def _known_deaths(village: Village) -> Cases:
    for player in village.players:
        if player.last_day < village.last_day:
            yield "deaths_explained", player.fate in _DEAD
            yield "all_deaths_explained", player.fate in _DEAD
    known = any(one.last_day == village.last_day and one.fate is Fate.EXECUTED for one in village.players)
    yield "all_deaths_explained", known
    if village.winner is Side.WEREWOLF:
        yield "last_executions_known", known
        yield "all_deaths_explained", False  # nobody is left to tell of the last victim


def _known_actions(village: Village) -> Cases:
    """Only nights that a morning follows are counted: no other can be reported."""
    known = {(action.kind, action.actor, action.day) for action in village.actions}
    for player in village.players:
        for day in range(village.first_vote_day, player.last_day + 1):
            yield "votes_known", (ActionKind.VOTE, player.name, day) in known
        if player.role in _NIGHTLY:
            kind = _NIGHTLY[player.role]
            first = village.first_vote_day - (kind is ActionKind.DIVINE)
            for night in range(first, _nights_until(player, village)):
                yield f"{_PLURAL[kind]}_known", (kind, player.name, night) in known
                if kind is ActionKind.GUARD and is_quiet(village, night):
                    yield "quiet_guards_known", (kind, player.name, night) in known


def _quiet_nights(village: Village) -> Cases:
    """Without a bodyguard, a quiet night shows how often wolves pass, which looks like a foiled attack."""
    guards = [_nights_until(player, village) for player in village.players if player.role is Role.BODYGUARD]
    for night in range(village.first_vote_day, village.last_day):
        if all(night >= until for until in guards):
            yield (
                "quiet_endgame" if invites_a_pass(village, night) else "quiet_otherwise",
                is_quiet(village, night),
            )


def _nights_until(player: Player, village: Village) -> int:
    """The first night on which a player no longer acts. The attacked still act on their last one."""
    return min(player.last_day + (player.fate is Fate.ATTACKED), village.last_day)


def _blind_tests(village: Village) -> Cases:
    """Where the answer is known by other means, see whether the talk would have given it."""
    roles = {player.name: player.role for player in village.players}
    results = [event for event in village.events if event.kind is EventKind.IDENTIFIED]
    other_talk = [event for event in village.events if event.kind is not EventKind.IDENTIFIED]
    for day in range(village.first_vote_day, village.last_day):
        if not (dead := two_dead(village, day)):
            continue
        if any(player.role is Role.WEREWOLF for player in dead):
            if picked := executed_of_two(dead, day, village.events):
                yield "right_by_roles", picked.role is Role.WEREWOLF
            continue
        told = {e.target for e in results if e.day == day + 1 and roles[e.speaker] is Role.MEDIUM}
        if told and (picked := executed_of_two(dead, day, other_talk)):
            yield "right_by_medium", picked.name in told
    if village.winner is Side.VILLAGE and (picked := voted_out(village, village.last_day, village.events)):
        yield "right_by_votes", picked.role is Role.WEREWOLF


def _against_the_record(village: Village, record: Village) -> Cases:
    true = {player.name: player for player in record.players if player.fate_basis is Basis.RECORDED}
    if strangers := sorted(true.keys() - {player.name for player in village.players}):
        raise InputError(village.id, f"the truth names {strangers[0]}, who is not in it; correct the name.")
    for player in village.players:
        if real := true.get(player.name):
            if player.fate in _DEAD:
                yield "true_causes", (player.fate, player.last_day) == (real.fate, real.last_day)
            if real.fate in _DEAD:
                yield "true_deaths_explained", player.fate in _DEAD
    targets = {(a.kind, a.actor, a.day): a.target for a in record.actions if a.basis is Basis.RECORDED}
    for action in village.actions:
        if action.kind in _PLURAL and any(kind is action.kind for kind, _, _ in targets):
            right = targets.get((action.kind, action.actor, action.day)) == action.target
            yield f"true_{_PLURAL[action.kind]}", right
