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


SCENE = ("round", "executions_left", "formation", "seers", "mediums")
"""The features of the board as a whole."""

_SCENE = " ".join(SCENE)
_TARGET = "claim verdicts suspicion fresh rivals credit wolves_found"

FEATURES: dict[str, Features] = {
    kind: tuple(names.split())
    for kind, names in {
        "claim": "option actor claim talk_day executions_left turn formation seers mediums wolf_fakes "
        "partners_waiting bodyguards confessions verdicts suspicion credit",
        "divine": f"{_TARGET} called knowledge actor {_SCENE}",
        "verdict": "option actor voice round formation claim verdicts is_rival wolves_found "
        "suspicion_if_true knowledge",
        "execute": f"{_TARGET} {_SCENE}",
        "attack": f"{_TARGET} knowledge passing {_SCENE}",
        "guard": f"{_TARGET} {_SCENE}",
        "vote": "option actor knowledge",
    }.items()
}
"""For each kind, the features that both the SQL and the agent work out. docs/model.md defines them."""

TRUE_ROLE = "true_role"
"""The one feature that a player cannot know."""


def _terms(text: str) -> tuple[Features, ...]:
    return tuple(tuple(term.split("*")) for term in text.split())


TERMS = {
    "claim": _terms(
        "option*actor option*actor*formation option*talk_day*wolf_fakes*partners_waiting option*verdicts "
        "option*bodyguards option*credit option*talk_day option*confessions option*mediums "
        "option*actor*talk_day option*actor*claim option*talk_day*bodyguards option*claim*mediums "
        "option*seers*credit option*actor*seers option*claim*partners_waiting"
    ),
    "divine": _terms(
        "claim called credit wolves_found verdicts called*round claim*formation claim*round "
        "suspicion*wolves_found"
    ),
    "verdict": _terms(
        "option option*suspicion_if_true option*knowledge option*verdicts option*round*knowledge "
        "option*formation*wolves_found option*round*is_rival"
    ),
    "execute": _terms(
        "claim suspicion verdicts rivals credit fresh wolves_found claim*round verdicts*executions_left "
        "claim*rivals credit*seers verdicts*seers verdicts*fresh claim*fresh rivals*executions_left "
        "verdicts*mediums claim*formation wolves_found*formation"
    ),
    "attack": _terms(
        "claim suspicion passing knowledge verdicts rivals claim*mediums knowledge*round "
        "passing*executions_left knowledge*seers wolves_found*round"
    ),
    "guard": _terms("claim suspicion rivals suspicion*wolves_found"),
    "vote": _terms("option option*actor option*knowledge"),
}
"""For each kind, the sets of features that get a table of weights. benchmarks/features.py chose them."""

INSIGHT_TERMS = {
    kind: TERMS[kind] + _terms("true_role true_role*claim")
    for kind in ("divine", "execute", "attack", "guard")
}
"""The same with the target's true role: what people sense beyond the public facts."""
