"""Scoring without labels: the true seer's and medium's events against what the log says they learnt.

This sees only honest players. It says nothing of how well lies are read.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from jinrolog.core.records import ActionKind, Basis, Channel, Event, EventKind, Fate, Player, Post, Village
from jinrolog.core.roles import Role, Species
from jinrolog.core.sources import source_traits
from jinrolog.core.support.intervals import Rate
from jinrolog.extractors.scoring.splits import split_of

if TYPE_CHECKING:
    import pandas as pd

NIGHT_ACTIONS = (ActionKind.DIVINE, ActionKind.GUARD, ActionKind.ATTACK)
_RESULTS = (EventKind.DIVINED, EventKind.IDENTIFIED)
_COUNTS = ("villages", "due", "found", "reported", "wrong", "unclaimed")
_POSTS_SHOWN = 3


class ResultError(NamedTuple):
    """A due result that was `missed` or heard `late`, or an event that is `wrong`, with the words."""

    village: str
    error: str
    day: int
    speaker: str
    role: str
    target: str | None
    species: str | None
    rule_id: str | None
    text: str


@dataclass(frozen=True, slots=True, eq=False)
class UnlabelledEvaluation:
    """How extraction compares with what true seers and mediums learnt.

    `scores` has a row for each `source`, `land` (of the BBS only) and `split`, with these counts:

    - `villages`: the games scored;
    - `due`: true results whose holder claimed the role, and posted after learning them;
    - `found`: the due results for which the holder has an event of that target and species;
    - `reported`: the holders' distinct result events, and `wrong`: those that match no true result;
    - `unclaimed`: results that would be due if a claim had been read. Either the holder stayed hidden,
      or the claim was missed;
    - `heard`, if the listener was run: the due results that it had read by the end of their day.

    `found_rate` and `heard_rate` are shares of `due`, and `wrong_rate` of `reported`. Each is followed by
    the `_low` and `_high` ends of its 95% interval. `errors` lists each error with the holder's words.
    `left_out` says why a village with free talk was not scored.
    """

    scores: pd.DataFrame
    errors: pd.DataFrame
    left_out: Mapping[str, str] = field(default_factory=dict)


def score_due_results(
    games: Iterable[tuple[Village, Sequence[Event], Sequence[Event] | None]],
) -> UnlabelledEvaluation:
    """Score each village's extracted events, and the events that the listener heard in it or None."""
    import pandas as pd

    totals: dict[tuple[str, str, str], Counter[str]] = defaultdict(Counter)
    errors: list[ResultError] = []
    for village, events, heard in games:
        land = village.collection if source_traits(village.source).rules == "bbs" else None
        counts = totals[village.source, land or "", split_of(village.id)]
        counts["villages"] += 1
        if heard is not None:
            counts["heard"] += 0
        for player in village.players:
            if (learnt := true_results(village, player)) is not None:
                errors += _score_holder(village, player, learnt, events, heard, counts)
    rows = [
        {"source": source, "land": land or None, "split": split, **_columns(counts)}
        for (source, land, split), counts in sorted(totals.items())
    ]
    return UnlabelledEvaluation(pd.DataFrame(rows), pd.DataFrame(errors, columns=ResultError._fields))


def true_results(village: Village, player: Player) -> dict[tuple[str, Species], int] | None:
    """Each target and species that a seer or medium learnt, with the first day on which they could tell it.

    None stands for any other role, and for a log that does not record what this one learns from.
    """
    recorded = [action for action in village.actions if action.basis is Basis.RECORDED]
    if player.role is Role.SEER:
        divinations = [action for action in recorded if action.kind is ActionKind.DIVINE]
        if not divinations:
            return None
        alone = sum(other.role is Role.SEER for other in village.players) == 1
        seen = [(a.day, a.target) for a in divinations if a.actor == player.name or (alone and not a.actor)]
    elif player.role is Role.MEDIUM:
        seen = [(action.day, action.target) for action in recorded if action.kind is ActionKind.EXECUTE]
        if source_traits(village.source).rules == "bbs":  # there a medium also sees who died suddenly
            seen += [(other.last_day, other.name) for other in village.players if other.fate is Fate.SUDDEN]
    else:
        return None
    species = {other.name: other.role.species for other in village.players if other.role}
    latest_first = sorted(seen, reverse=True)
    return {(target, species[target]): day + 1 for day, target in latest_first if target in species}


def _score_holder(
    village: Village,
    player: Player,
    learnt: Mapping[tuple[str, Species], int],
    events: Sequence[Event],
    heard: Sequence[Event] | None,
    counts: Counter[str],
) -> Iterator[ResultError]:
    """Add one true seer's or medium's results to `counts`, and yield the errors."""
    posts = [
        post
        for post in village.posts
        if post.speaker == player.name and post.channel is Channel.PUBLIC and post.day <= village.last_day
    ]
    claims = [
        e.day for e in events if (e.speaker, e.kind, e.role) == (player.name, EventKind.CO, player.role)
    ]
    reported, reported_live = _first_reports(events, player), _first_reports(heard or (), player)

    def error(kind: str, day: int, result: tuple[str | None, Species | None], *shown: Post) -> ResultError:
        rule_id = reported[result].rule_id if result in reported else None
        words = "\n".join(post.text for post in shown)
        target, species = result[0], result[1] and result[1].value
        return ResultError(
            village.id, kind, day, player.name, str(player.role), target, species, rule_id, words
        )

    for result, since in sorted(learnt.items(), key=lambda item: item[1]):
        later = [post for post in posts if post.day >= since]
        if not (later and claims):
            counts["unclaimed"] += bool(later)
            continue
        due_on = max(later[0].day, min(claims))
        opening = [post for post in later if post.day == due_on][:_POSTS_SHOWN]
        counts.update(due=1, found=result in reported)
        if result not in reported:
            yield error("missed", due_on, result, *opening)
        if result in reported_live and reported_live[result].day <= due_on:
            counts["heard"] += 1
        elif heard is not None and result in reported:
            yield error("late", due_on, result, *opening)
    counts["reported"] += len(reported)
    for told, event in reported.items():
        if told not in learnt:
            counts["wrong"] += 1
            yield error("wrong", event.day, told, *(post for post in posts if post.post_no == event.post_no))


def _first_reports(events: Sequence[Event], player: Player) -> dict[tuple[str | None, Species | None], Event]:
    first: dict[tuple[str | None, Species | None], Event] = {}
    for event in events:
        if event.speaker == player.name and event.kind in _RESULTS and event.dropped is None:
            first.setdefault((event.target, event.species), event)
    return first


def _columns(counts: Counter[str]) -> dict[str, float]:
    columns: dict[str, float] = {name: counts[name] for name in _COUNTS}
    rates = {"found": "due", "wrong": "reported"}
    if "heard" in counts:
        columns["heard"], rates["heard"] = counts["heard"], "due"
    for hits, total in rates.items():
        rate = Rate(counts[hits], counts[total])
        low, high = rate.ci95 if rate.total else (rate.value, rate.value)
        columns |= {f"{hits}_rate": rate.value, f"{hits}_rate_low": low, f"{hits}_rate_high": high}
    return columns
