"""Choose the terms of the `human` model by held-out log-loss: `python benchmarks/features.py logs.duckdb`.

Forward selection, single features before pairs. A term stays if it makes the held-out villages at least
twenty times as likely. `TERMS` in analysis/model/actions.py holds the result of one run.
"""

import heapq
import sys
from collections.abc import Iterator, Sequence
from itertools import combinations
from math import inf, log

from jinrolog.analysis.model import counting
from jinrolog.analysis.model.actions import FEATURES, SCENE, Features
from jinrolog.analysis.model.weights import Choices
from jinrolog.core import Store

LEAST_GAIN = log(20)
GIVEN = {
    "claim": [
        ("option", "actor"),
        ("option", "actor", "formation"),
        ("option", "talk_day", "wolf_fakes", "partners_waiting"),
    ],
    "verdict": [("option",)],
    "vote": [("option",)],
}
"""What selection starts from, if not the target's claim. Claims start with counter-claims and the pack."""


def candidates(kind: str, size: int) -> list[Features]:
    """The terms with so many features, besides `option`. The scene alone cannot tell players apart."""
    if "option" in FEATURES[kind]:
        return [("option", *features) for features in combinations(FEATURES[kind][1:], size)]
    return [features for features in combinations(FEATURES[kind], size) if set(features) - {*SCENE, "actor"}]


def select(kind: str, tallies: counting.Tallies) -> Iterator[tuple[Features, float]]:
    """Each term in the order that it is added, with the mean loss then."""
    observations = tallies.observations.groupby("action")["weight"].sum()

    def loss(terms: Sequence[Features]) -> float:
        return float(
            sum(observations[action] * mean for action, mean in Choices(tallies, terms).log_loss.items())
        )

    terms = [*GIVEN.get(kind, [("claim",)])]
    best = loss(terms)
    yield from ((term, best / observations.sum()) for term in terms)
    for size in (1, 2):
        # Gains mostly shrink as terms are added, so only the best candidate is scored again.
        queue = sorted((-inf, term, 0) for term in candidates(kind, size) if term not in terms)
        while queue and -queue[0][0] >= LEAST_GAIN:
            change, term, scored_after = heapq.heappop(queue)
            if scored_after == len(terms):
                terms.append(term)
                best += change
                yield term, best / observations.sum()
            else:
                heapq.heappush(queue, (loss([*terms, term]) - best, term, len(terms)))


def main(database: str, *kinds: str) -> None:
    print("| Choice | Term added | Held-out log-loss |\n|---|---|--:|")
    with Store(database, read_only=True) as store:
        counting.prepare(store)
        for kind in kinds or FEATURES:
            if len((tallies := counting.tallies(store, kind, [FEATURES[kind]])).options):
                for term, loss in select(kind, tallies):
                    print(f"| {kind} | `{'*'.join(term)}` | {loss:.4f} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:]) if sys.argv[1:] else sys.exit(__doc__)
