"""Reading a model file of format 1, which has no `sizes` to show that a part is missing."""

from collections.abc import Iterable, Mapping
from math import isclose
from typing import Any

from jinrolog.analysis.model.actions import KIND_OF
from jinrolog.analysis.model.chooser_features import PICKS
from jinrolog.analysis.model.contents import ModelContents, Term

_RENAMED = {
    "claim": {"claim": "own_claim", "verdicts": "heard"},
    "verdict": {"wolves_found": "own_wolves_found"},
}
"""Features that were named like a public feature, and meant something else."""

_TERMS = (
    {"claim": 16, "divine": 9, "verdict": 7, "execute": 18, "attack": 11, "guard": 4, "vote": 3},
    {"claim": 18, "divine": 11, "verdict": 8, "execute": 15, "attack": 10, "vote": 3},
)
"""How many terms each kind of choice has, in each of the two sets that such files were fitted with."""

_INSIGHT_TERMS = 2
_ACTIONS = tuple(KIND_OF)[:15]


def upgraded(document: Mapping[str, Any]) -> dict[str, Any]:
    """The document with what format 2 adds, and with its features under their present names."""
    for action in _ACTIONS:
        if action not in document["counts"]:
            raise KeyError(f"counts.{action}")
    weights = {
        kind: {
            " ".join(_RENAMED.get(kind, {}).get(name, name) for name in term.split()): cells
            for term, cells in terms.items()
        }
        for kind, terms in document["weights"].items()
    }
    real = [{"first_executed": {}, **games} for games in document["real"]]
    return {
        **document,
        "weights": weights,
        "real": real,
        "counts_with_dead": None,
        "roles": [role for games in real for role in games["roles"]],
        "rules": {1: "aiwolf", 2: "bbs"}.get(real[0]["first_vote_day"]) if real else None,
        "cued": {},
        "sense": 1,
        "left_out": [],
    }


def check_whole(model: ModelContents) -> None:
    """Raise `KeyError` or `ValueError` unless evidence, counts and weights tell of the same observations."""
    for action in (*model.counts, *model.evidence):
        for section, parts in (("evidence", model.evidence), ("counts", model.counts)):
            if action not in parts:
                raise KeyError(f"{section}.{action}")
        if action not in ("attack", "guard"):  # these are weighted
            counted = sum(count.n for count in model.counts[action])
            _check_equal(
                f"counts.{action}", counted, sum(model.evidence[action][:3]), len(model.counts[action])
            )
    expected = max(
        _TERMS, key=lambda sizes: sum(sizes.get(kind) == len(own) for kind, own in model.weights.items())
    )
    for kind in {*map(KIND_OF.__getitem__, model.counts), *model.weights, *model.insight}:
        counts = [count for action, own in model.counts.items() if KIND_OF[action] == kind for count in own]
        if not counts:
            raise KeyError(f"counts.{kind}")
        terms = expected.get(kind, len(model.weights.get(kind, ())))
        chosen = sum(count.n for count in counts) if kind in PICKS else None
        _check_terms(f"weights.{kind}", model.weights.get(kind, ()), terms, chosen)
        if kind in PICKS:
            _check_terms(f"insight.{kind}", model.insight.get(kind, ()), terms + _INSIGHT_TERMS, chosen)
    if model.villages < sum(games.summary.games for games in model.real):
        raise ValueError("it has more real games than villages")


def _check_terms(part: str, terms: Iterable[Term], expected: int, chosen: float | None) -> None:
    """Every option lies in one cell of each term, so all terms have the same totals."""
    terms = list(terms)
    if not terms:
        raise KeyError(part)
    if len(terms) != expected:
        raise ValueError(f"{part} has {len(terms)} terms and should have {expected}")
    offered = [sum(cell.offered for cell in term.cells.values()) for term in terms]
    cells = max(len(term.cells) for term in terms)
    for term, total in zip(terms, offered, strict=True):
        _check_equal(f"{part}.{' '.join(term.features)}", total, max(offered), cells)
    if chosen is not None:
        _check_equal(
            f"the counts of {part}", chosen, sum(cell.chosen for cell in terms[0].cells.values()), cells
        )


def _check_equal(part: str, found: float, expected: float, rounded_numbers: int) -> None:
    if not isclose(found, expected, abs_tol=0.05 + 0.01 * rounded_numbers**0.5):
        raise ValueError(f"{part} adds up to {found:g} and should to {expected:g}")
