"""Fit patterns/ja/guard_list_weights.toml: how a name's place shows it to be a guard's target.

An example is one name that a bodyguard claimant writes on one day, with the features of each place where it
stands. It is a target if any of its places says so, and each place does with a logistic probability.
In the `tune` villages the labels give the answer. In the unlabelled ones the rules do, except on a day when
a report is due and they read none. The `check` villages are not opened.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from benchmarks.rebuild.workspace import Workspace
from jinrolog.core import Event, EventKind, Store, Village
from jinrolog.core.support.files import write_file
from jinrolog.core.support.parallel import ordered_map
from jinrolog.extractors import split_villages
from jinrolog.extractors.filters.bbs.claims import settle_claims
from jinrolog.extractors.filters.bbs.guards import NEAR, nights_of, reports_by_day
from jinrolog.extractors.filters.bbs.village_matches import VillageMatches
from jinrolog.extractors.pipeline import match_village
from jinrolog.extractors.scoring import read_labels

# Each feature was written to speak for or against a name, and some are rare. So its weight is drawn toward
# PRIOR or -PRIOR, and not toward 0: the loss gains PENALTY times the square of the distance.
PRIOR, PENALTY = 2.0, 1.0
AGAINST = {
    *("late_post", "later_day_and_not_first_post", "row_too_long"),
    *("target_claims_bodyguard", "target_died_at_once"),
    *("before_other_action", "before_list_of_dead", "before_supposition", "before_choice_given_up"),
    *("before_other_player", "before_quotation"),
    *("after_talked_about", "after_other_action", "after_guard_as_topic", "after_wavering"),
    *("after_denial", "after_plan"),
}
HEAD = """\
# The log-odds that a name in a bodyguard claimant's post is a guard's target: the sum of the weights of the
# features that hold. They are described in cues/guard_lists.toml and extractors/filters/bbs/guard_lists.py.
# Fitted to {names:,} names, {targets:,} of them targets, by `python -m benchmarks.rebuild guard_weights`.

[guard_lists]
"""


class WrittenName(NamedTuple):
    places: list[Mapping[str, bool]]
    is_target: bool


def written_names(work: tuple[Village, Sequence[Event] | None]) -> list[WrittenName]:
    village, labels = work
    public, lines, matches = match_village(village, for_all_filters=True)
    talk = VillageMatches(public, lines, matches)
    claims = [event for event in settle_claims(talk)[0] if not event.dropped]
    names = []
    for day in reports_by_day(talk, matches, claims):
        by_rules = [event for event in day.events if not event.dropped and nights_of(event.rule_id) != NEAR]
        if labels is None and not (by_rules or day.reported_on):
            continue
        targets = {
            event.target
            for event in (by_rules if labels is None else labels)
            if (event.kind, event.speaker, event.day) == (EventKind.GUARDED, day.speaker, day.day)
        }
        places = defaultdict(list)
        for mention in day.mentions():
            places[mention.match.target].append(mention.features)
        names += [WrittenName(features, name in targets) for name, features in places.items()]
    return names


def fit(names: Sequence[WrittenName]) -> dict[str, float]:
    features = list(names[0].places[0])
    x = np.array([[place[feature] for feature in features] for name in names for place in name.places], float)
    owner = np.repeat(np.arange(len(names)), [len(name.places) for name in names])
    is_target = np.array([name.is_target for name in names])
    penalty = PENALTY * np.array([feature != "base" for feature in features])
    prior = np.array([-PRIOR if feature in AGAINST else PRIOR for feature in features])

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        odds = x @ weights
        surprise = np.bincount(owner, np.logaddexp(0, odds))  # -log P(no place says so)
        losses = np.where(is_target, -np.log(-np.expm1(-surprise)), surprise)
        slopes = np.where(is_target, -1 / np.expm1(surprise), 1)
        gradient = x.T @ (slopes[owner] * expit(odds))
        return losses.sum() + penalty @ (weights - prior) ** 2, gradient + 2 * penalty * (weights - prior)

    start = np.array([-5.0 * (feature == "base") for feature in features])
    return dict(zip(features, minimize(loss, start, jac=True, method="L-BFGS-B").x, strict=True))


def examples(work: Workspace) -> Iterator[WrittenName]:
    labels = read_labels(work.source("labels"), split="tune").villages
    with Store(work.database("bbs"), read_only=True) as store:
        ids = sorted(set(store.village_ids()) - set(split_villages("check")))
        villages = ((village, labels.get(village.id)) for village in store.villages(ids, findings=False))
        for names in ordered_map(written_names, villages, jobs=work.jobs):
            yield from names


def run(work: Workspace) -> None:
    names = list(examples(work))
    head = HEAD.format(names=len(names), targets=sum(name.is_target for name in names))
    lines = (f"{feature} = {round(weight, 1) + 0.0}\n" for feature, weight in fit(names).items())
    write_file(work.root / "patterns" / "ja" / "guard_list_weights.toml", head + "".join(lines))
