"""The actions that are counted, and the features that the `human` agent's choices depend on."""

from typing import TypeAlias

PAPER_ACTIONS = (
    "seer_claim", "medium_claim", "wolf_claim", "divine", "fake_divine", "execute", "attack", "guard",
)  # fmt: skip
"""The eight actions of Hirata et al.'s Table 5, in its order."""

KIND_OF = {
    "seer_claim": "claim",
    "medium_claim": "claim",
    "wolf_claim": "claim",
    "divine": "divine",
    "fake_divine": "divine",
    "execute": "execute",
    "attack": "attack",
    "guard": "guard",
    "possessed_claim": "claim",
    "bodyguard_claim": "claim",
    "freemason_claim": "claim",
    "change_claim": "claim",
    "possessed_divine": "divine",
    "fake_verdict": "verdict",
    "vote": "vote",
}
"""Every action, with the kind of choice it is. Actions of one kind share their weights."""

PLAIN_OPTIONS = ("stay", "human", "follow")
"""The option of a claim, a verdict and a vote that the others are weighed against."""

Features: TypeAlias = tuple[str, ...]


def _terms(text: str) -> tuple[Features, ...]:
    return tuple(tuple(term.split("*")) for term in text.split())


TERMS = {
    "claim": _terms("option*actor option*actor*talk_day option*claim option*actor*formation"),
    "divine": _terms("claim verdicts called knowledge called*actor"),
    "verdict": _terms("option option*actor*knowledge"),
    "execute": _terms("claim verdicts suspicion"),
    "attack": _terms("claim verdicts suspicion"),
    "guard": _terms("claim verdicts"),
    "vote": _terms("option option*actor option*knowledge"),
}
"""For each kind, the sets of features that get a table of weights. benchmarks/features.py chose them."""

INSIGHT_TERMS = {
    kind: TERMS[kind] + _terms("true_role true_role*claim")
    for kind in ("divine", "execute", "attack", "guard")
}
"""The same with the target's true role: what people sense beyond the public facts."""
