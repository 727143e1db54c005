"""Fit patterns/ja/opinion_weights.npz, the scorer of opinions, and measure it. Its labels are a model's.

The `check` games are not opened. `labels/opinions_posts.tsv` has posts that were drawn by lot from those that
name a living player and hold a word such as 白 or 怪し. `labels/opinions_players.tsv` has one player each in
posts where an earlier scorer was unsure. docs/results/opinions.md says what the labels mean.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.rebuild.opinion_fitting import (
    FOLDS,
    PENALTY,
    TARGETS,
    Examples,
    fit_to_unlabelled,
    fit_with_folds,
    joined,
)
from benchmarks.rebuild.workspace import Workspace
from jinrolog.core import Event, EventKind, Rate, Store
from jinrolog.core.support.files import replacing
from jinrolog.extractors.opinions.discussion import DiscussionReader
from jinrolog.extractors.opinions.pairs import Pairs
from jinrolog.extractors.opinions.scales import places_in_scales
from jinrolog.extractors.opinions.scorer import WEIGHTS_FILE, candidates_of
from jinrolog.extractors.opinions.tokens import Tokens, vocabulary
from jinrolog.extractors.public import PublicVillage, public_view
from jinrolog.extractors.scoring.splits import split_of
from jinrolog.extractors.text.lines import tidy_each
from jinrolog.patterns.rule import Dialect

LABELS = Path(__file__).parents[1] / "labels"
PENALTY_OF_PLAIN_TALK, STRONG = 20.0, 0.7

Labels = Mapping[tuple[str, int], Mapping[str, str]]


def read_labels(file: Path) -> Labels:
    """By village and post, each player's label. A line is `village:post`, then a tab and `label:name`."""
    labels = {}
    for line in file.read_text(encoding="utf-8").splitlines():
        post, *marks = line.split("\t")
        village, _, number = post.rpartition(":")
        pairs = (mark.split(":", 1) for mark in marks)
        labels[village, int(number)] = {name: label for label, name in pairs if label in TARGETS}
    return labels


def examples_of(
    village: PublicVillage, events: Iterable[Event], whole: Labels, single: Labels
) -> tuple[Examples, int]:
    """The candidates of a village that no scale speaks of, and the number of weights."""
    posts, texts = village.posts, [plain for plain, _ in tidy_each([post.text for post in village.posts])]
    names = DiscussionReader(village.lived_until, village.dialect).names
    tokens = Tokens(texts, names.find_each(texts, [post.speaker for post in posts]))
    pairs = Pairs(tokens)
    found, scales = candidates_of(pairs), {each[:2]: each.lean for each in places_in_scales(tokens)}
    hints: dict[tuple[int, str, str | None], list[float]] = defaultdict(list)
    for (number, player), lean in scales.items():
        hints[posts[number].day, posts[number].speaker, player].append(lean)
    for wish in (event for event in events if event.kind is EventKind.CALL_EXECUTE):
        hints[wish.day, wish.speaker, wish.target].append(1.0)
    groups: dict[tuple[int, str, str], int] = {}
    rows = []
    for number, player in zip(found.posts.tolist(), found.players, strict=True):
        post, name = posts[number], player.split()[-1]
        key, place = (post.day, post.speaker, player), (village.id, post.post_no or 0)
        label = whole[place].get(name, "none") if place in whole else single.get(place, {}).get(name)
        rows.append(
            (
                village.alive(player, post.day) and (number, player) not in scales,
                list(TARGETS).index(label) if label else -1,
                groups.setdefault(key, len(groups)),
                place[1] % FOLDS if place in whole else -1,
                sum(hints[key]) / len(hints[key]) if key in hints else 0.0,
            )
        )
    columns = np.array(rows).reshape(-1, 5).T
    usable, labels, grouped, folds = columns[:4].astype(int)
    order = found.pairs[found.owners.argsort(kind="stable")]
    features = np.vstack([table.astype(np.uint16)[:, of_pairs] for table, of_pairs in pairs.features()])
    signs, sizes = pairs.signs[pairs.verdict[order]].astype(np.int8), np.bincount(found.owners)
    examples = Examples(features.T[order], signs, sizes, labels, columns[4], grouped, folds)
    return examples.where(usable > 0), pairs.feature_count


def read_corpora(work: Workspace, names: Sequence[str]) -> tuple[Examples, int, dict[str, PublicVillage]]:
    """The examples, the number of weights, and each village with only the posts that have labels."""
    parts, count, groups, villages = [], 0, 0, {}
    whole, single = (read_labels(LABELS / f"opinions_{name}.tsv") for name in ("posts", "players"))
    measured = whole.keys() | second_labels(work).keys()
    for name in names:
        with Store(work.database(name), read_only=True) as store:
            ids = {village for village, _ in whole} if name != "bbs" else set(store.village_ids())
            for village in store.villages(
                v for v in store.village_ids() if v in ids and split_of(v) != "check"
            ):
                public = public_view(village)
                posts = tuple(post for post in public.posts if (village.id, post.post_no) in measured)
                villages[village.id] = replace(public, posts=posts)
                part, count = examples_of(
                    public if name == "bbs" else villages[village.id], village.events, whole, single
                )
                part.groups += groups
                groups = part.groups.max(initial=groups) + 1
                parts.append(part)
    return joined(parts), count, villages


def second_labels(work: Workspace) -> Labels:
    """The labels of another run of a model, which nothing is fitted to. They are not published."""
    file = (work.data or Path()) / "bbs-g" / "opinions" / "labels.tsv"
    return read_labels(file) if file.exists() else {}


def scores(villages: Iterable[PublicVillage], labels: Labels, weights: Sequence[np.ndarray]) -> list[str]:
    """Posts, then precision and recall of all and of strong leans. Each fold has its own weights."""
    posts, firm, found = 0, 0, []
    for village in villages:
        for post in (post for post in village.posts if (village.id, post.post_no) in labels):
            truth = labels[village.id, post.post_no or 0]
            reader = DiscussionReader(
                village.lived_until, village.dialect, weights[(post.post_no or 0) % len(weights)]
            )
            posts, firm = posts + 1, firm + sum("?" not in label for label in truth.values())
            for each in reader.read([post], tidy_each([post.text]))[0]:
                label = truth.get(each.target.split()[-1], "")
                right = label.startswith("suspect" if each.lean > 0 else "trust")
                if village.alive(each.target, post.day):
                    found.append((right, right and "?" not in label, abs(each.lean) >= STRONG))
    right, recalled, strong = np.array(found).T
    counts = (right, (recalled.sum(), firm), right[strong], ((recalled & strong).sum(), firm))
    rates = [Rate(*each) if isinstance(each, tuple) else Rate(each.sum(), len(each)) for each in counts]
    return [f"{posts:,}", *(f"{rate.value:.2f} ({rate.ci95[0]:.2f}–{rate.ci95[1]:.2f})" for rate in rates)]


def run(work: Workspace) -> None:
    own, second = read_labels(LABELS / "opinions_posts.tsv"), second_labels(work)
    examples, count, villages = read_corpora(work, ["bbs"])
    bbs, folds = fit_with_folds(examples, fit_to_unlabelled(examples, count), PENALTY)
    rows = [("人狼BBS, cross-validated", *scores(villages.values(), own, folds))]
    if second:
        rows.append(("人狼BBS, second labels", *scores(villages.values(), second, [bbs])))
    examples, _, villages = read_corpora(work, ["live", "prose"])
    plain, folds = fit_with_folds(examples, bbs, PENALTY_OF_PLAIN_TALK)
    for title, dialect in (("Live sites", Dialect.LIVE), ("Japanese prose", Dialect.PROSE)):
        chosen = [village for village in villages.values() if village.dialect is dialect]
        rows.append((f"{title}, cross-validated", *scores(chosen, own, folds)))
    with replacing(work.root / "patterns" / "ja" / WEIGHTS_FILE) as scratch, scratch.open("wb") as file:
        weights = {"bbs": bbs.astype(np.float16), "plain": plain.astype(np.float16)}
        np.savez_compressed(
            file, bbs=weights["bbs"], plain=weights["plain"], vocabulary=vocabulary().checksum
        )
    header = ("Talk", "Posts", "Precision", "Recall", "Precision of strong leans", "Their recall")
    work.write_table("docs/results/opinions.md", "opinions", header, rows)
