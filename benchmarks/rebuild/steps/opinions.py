"""Fit patterns/ja/opinion_weights.npz, the scorer of opinions, and measure it. Its labels are a model's.

Few posts are labelled, so the scorer first learns from all the others. There an opinion should agree with
what its speaker says of the same player that day: in a grey scale, in a wish for the execution, and, in a
second round, in the other opinions that the first round found. The `check` villages are not opened.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_array

from benchmarks.rebuild.workspace import Workspace
from jinrolog.core import EventKind, Store, Village
from jinrolog.core.support.files import replacing
from jinrolog.extractors import split_villages
from jinrolog.extractors.opinions.discussion import DiscussionReader
from jinrolog.extractors.opinions.pairs import Pairs
from jinrolog.extractors.opinions.scales import places_in_scales
from jinrolog.extractors.opinions.scorer import WEIGHTS_FILE, candidates_of, leans_of, summed_odds
from jinrolog.extractors.opinions.tokens import Tokens, vocabulary
from jinrolog.extractors.public import public_view
from jinrolog.extractors.text.lines import tidy_each

LABELS = Path(__file__).parents[1] / "labels"
TARGETS = {"none": (0, 0), "trust": (1, 0), "suspect": (0, 1), "trust?": (0.8, 0), "suspect?": (0, 0.8)}
"""How much of trust and of suspicion each label stands for."""
AGREEMENT = np.array([[0.97, 0.03], [0.03, 0.97]])  # of a real opinion with its speaker's others that day
BASE_LOG_ODDS, PENALTY, PENALTY_OF_LABELS = -3.0, 10.0, 15.0

Labels = Mapping[tuple[str, int], Mapping[str, str]]
Loss = Callable[[np.ndarray], tuple[float, np.ndarray]]


def read_labels(file: Path) -> Labels:
    """By village and post, each player's label. A line is `village:post`, then a tab and `label:name`."""
    labels = {}
    for line in file.read_text(encoding="utf-8").splitlines():
        post, *marks = line.split("\t")
        village, _, number = post.rpartition(":")
        pairs = (mark.split(":", 1) for mark in marks)
        labels[village, int(number)] = {name: label for label, name in pairs if label in TARGETS}
    return labels


@dataclass
class Examples:
    """Candidates, each with `sizes` pairs, which have a row of `features` and a sign each."""

    features: np.ndarray
    signs: np.ndarray
    sizes: np.ndarray
    labels: np.ndarray  # a place in TARGETS, or -1
    hints: np.ndarray  # the lean that the speaker's scales and wishes of the day show, or 0
    groups: np.ndarray  # one number for each speaker, player and day

    def where(self, chosen: np.ndarray) -> "Examples":
        pairs = np.repeat(chosen, self.sizes)
        rest = (column[chosen] for column in (self.sizes, self.labels, self.hints, self.groups))
        return Examples(self.features[pairs], self.signs[pairs], *rest)

    def leans(self, weights: np.ndarray) -> np.ndarray:
        odds = np.exp(sum(weights[column] for column in self.features.T))
        owners = np.repeat(np.arange(len(self.sizes)), self.sizes)
        return leans_of(summed_odds(odds, self.signs, owners, len(self.sizes)))


def joined(parts: Iterable[Examples]) -> Examples:
    listed = list(parts)
    return Examples(
        *(np.concatenate([getattr(part, each.name) for part in listed]) for each in fields(Examples))
    )


def examples_of(village: Village, whole_posts: Labels, single_players: Labels) -> tuple[Examples, int]:
    """The candidates of a village that no scale speaks of, and the number of weights."""
    public = public_view(village)
    posts, texts = public.posts, [plain for plain, _ in tidy_each([post.text for post in public.posts])]
    names = DiscussionReader(public.lived_until, public.dialect).names
    tokens = Tokens(texts, names.find_each(texts, [post.speaker for post in posts]))
    pairs = Pairs(tokens)
    found, scales = candidates_of(pairs), {each[:2]: each.lean for each in places_in_scales(tokens)}
    hints: dict[tuple[int, str, str | None], list[float]] = defaultdict(list)
    for (number, player), lean in scales.items():
        hints[posts[number].day, posts[number].speaker, player].append(lean)
    for event in village.events:
        if event.kind is EventKind.CALL_EXECUTE:
            hints[event.day, event.speaker, event.target].append(1.0)
    groups: dict[tuple[int, str, str], int] = {}
    rows = []
    for number, player in zip(found.posts.tolist(), found.players, strict=True):
        post, name = posts[number], player.split()[-1]
        key, place = (post.day, post.speaker, player), (village.id, post.post_no or 0)
        label = (
            whole_posts[place].get(name, "none")
            if place in whole_posts
            else single_players.get(place, {}).get(name)
        )
        hint = sum(hints[key]) / len(hints[key]) if key in hints else 0.0
        usable = public.alive(player, post.day) and (number, player) not in scales
        rows.append(
            (usable, list(TARGETS).index(label) if label else -1, hint, groups.setdefault(key, len(groups)))
        )
    order = found.pairs[found.owners.argsort(kind="stable")]
    features = np.vstack([table.astype(np.uint16)[:, of_pairs] for table, of_pairs in pairs.features()]).T[
        order
    ]
    usable, labels, hinted, grouped = np.array(rows).reshape(-1, 4).T
    signs, sizes = pairs.signs[pairs.verdict[order]].astype(np.int8), np.bincount(found.owners)
    examples = Examples(features, signs, sizes, labels.astype(int), hinted, grouped.astype(int))
    return examples.where(usable > 0), pairs.feature_count


def loss_of(examples: Examples, targets: np.ndarray, count: int, *, hinted: bool) -> Loss:
    """The log-loss of `targets`, and its slope. Without an opinion, a `hinted` one is a coin toss."""
    rows, width = examples.features.shape
    cells = np.ones(rows * width, np.float32), examples.features.ravel().astype(np.int32)
    matrix = csr_array((*cells, np.arange(0, rows * width + 1, width, dtype=np.int32)), shape=(rows, count))
    owners = np.repeat(np.arange(len(examples.sizes)), examples.sizes)
    mixing, floor = (AGREEMENT, 0.5) if hinted else (np.eye(2), 0.003)
    mass = targets.sum(1) if hinted else np.ones(len(targets))

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        odds = np.exp((matrix @ weights.astype(np.float32)).clip(max=20))
        sums = summed_odds(odds, examples.signs, owners, len(targets))
        total, shares = 1 + sums.sum(1), sums @ mixing + floor
        slopes = (mass / total)[:, None] - (targets / shares) @ mixing
        by_pair = slopes[owners, (examples.signs > 0).astype(int)] * odds
        return mass @ np.log(total) - (targets * np.log(shares)).sum(), matrix.T @ by_pair.astype(np.float32)

    return loss


def minimised(loss: Loss, start: np.ndarray, penalty: float) -> np.ndarray:
    """The weights with the least loss, plus `penalty` times half their squared distance from `start`."""

    def penalised(step: np.ndarray) -> tuple[float, np.ndarray]:
        value, slope = loss(start + step)
        return value + penalty * (step @ step) / 2, slope + penalty * step

    options = {"maxiter": 60, "maxcor": 6}
    return start + minimize(penalised, np.zeros(len(start)), jac=True, method="L-BFGS-B", options=options).x


def fit_to_hints(examples: Examples, hints: np.ndarray, count: int) -> np.ndarray:
    chosen = (abs(hints) > 0.45) & (examples.labels < 0)
    targets = np.stack([hints[chosen] < 0, hints[chosen] > 0], 1).astype(float)
    loss = loss_of(examples.where(chosen), targets / (2 * targets.mean(0)), count, hinted=True)
    start = np.zeros(count)
    start[np.unique(examples.features[:, 3])] = BASE_LOG_ODDS  # every pair has one of these few features
    return minimised(loss, start, PENALTY)


def fit_to_labels(labelled: Examples, start: np.ndarray) -> np.ndarray:
    targets = np.array(list(TARGETS.values()))[labelled.labels]
    return minimised(loss_of(labelled, targets, len(start), hinted=False), start, PENALTY_OF_LABELS)


def fit_to_unlabelled(examples: Examples, count: int) -> np.ndarray:
    first = fit_to_labels(examples.where(examples.labels >= 0), fit_to_hints(examples, examples.hints, count))
    leans = examples.leans(first)
    clear = np.where(abs(leans) > 0.5, leans, 0)
    in_other_posts = np.bincount(examples.groups, clear)[examples.groups] - clear
    return fit_to_hints(examples, examples.hints + in_other_posts, count)


def villages(work: Workspace) -> Iterator[Village]:
    with Store(work.database("bbs"), read_only=True) as store:
        yield from store.villages(sorted(set(store.village_ids()) - set(split_villages("check"))))


def all_examples(games: Iterable[Village], labels: Sequence[Labels]) -> tuple[Examples, int]:
    parts, count, groups = [], 0, 0
    for village in games:
        part, count = examples_of(village, *labels)
        part.groups += groups
        groups = part.groups.max(initial=groups) + 1
        parts.append(part)
    return joined(parts), count


def run(work: Workspace) -> None:
    labels = [read_labels(LABELS / f"opinions_{name}.tsv") for name in ("posts", "players")]
    examples, count = all_examples(villages(work), labels)
    weights = fit_to_labels(examples.where(examples.labels >= 0), fit_to_unlabelled(examples, count))
    with replacing(work.root / "patterns" / "ja" / WEIGHTS_FILE) as scratch, scratch.open("wb") as file:
        np.savez_compressed(file, weights=weights.astype(np.float16), vocabulary=vocabulary().checksum)
