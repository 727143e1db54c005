"""The actions that are counted, and the terms that the `human` agent weighs their options by."""

from typing import TypeAlias

from jinrolog.analysis.model.board_features import BOARD_FEATURES, PLAYER_FEATURES
from jinrolog.analysis.model.chooser_features import CHOOSER_FEATURES, HIDDEN, PICKS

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
    "first_call": "execute",
    "guard_outcome": "guard",
    "first_turn": "turn",
    "later_turn": "turn",
    "threatened": "turn",
}
"""Every action, with the kind of choice it is. Actions of one kind share their weights."""

Features: TypeAlias = tuple[str, ...]

FEATURES: dict[str, Features] = {
    kind: (
        *(() if kind in PICKS else ("option",)),
        *BOARD_FEATURES,
        *PLAYER_FEATURES,
        *(name for name in own if name not in HIDDEN),
    )
    for kind, own in CHOOSER_FEATURES.items()
}
"""For each kind, the features that a player can know."""


def _terms(text: str) -> tuple[Features, ...]:
    return tuple(tuple(term.split("*")) for term in text.split())


TERMS = {
    "claim": _terms(
        "option*actor option*actor*formation option*talk_day*wolf_fakes*partners_waiting option*heard "
        "option*bodyguards option*credit option*talk_day option*confessions option*mediums "
        "option*actor*talk_day option*actor*own_claim option*talk_day*bodyguards option*own_claim*mediums "
        "option*seers*credit option*actor*seers option*own_claim*partners_waiting"
    ),
    "turn": _terms(
        "option option*actor*own_claim option*stage*talk_day option*actor*stage option*actor*talk_day "
        "option*actor*formation option*actor*stage*formation*talk_day option*heard option*credit "
        "option*talk_day*wolf_fakes*partners_waiting option*stage*bodyguards option*actor*bodyguards "
        "option*own_claim*fresh*stage option*confessions option*actor*executions_left option*actor*players "
        "option*seers option*mediums option*actor*own_claim*talk_day option*actor*formation*players"
    ),
    "divine": _terms(
        "claim called credit wolves_found verdicts called*round claim*formation claim*round "
        "suspicion*wolves_found"
    ),
    "verdict": _terms(
        "option option*suspicion_if_true option*knowledge option*verdicts option*round*knowledge "
        "option*formation*own_wolves_found option*round*is_rival option*voice*round "
        "option*rivals*own_wolves_found option*rivals*actor"
    ),
    "execute": _terms(
        "claim suspicion verdicts rivals credit fresh wolves_found claim*round verdicts*executions_left "
        "claim*rivals credit*seers verdicts*seers verdicts*fresh claim*fresh rivals*executions_left "
        "verdicts*mediums claim*formation wolves_found*formation answered*claim credit*phase"
    ),
    "attack": _terms(
        "claim suspicion passing knowledge verdicts rivals claim*mediums knowledge*round "
        "passing*executions_left knowledge*seers wolves_found*round knowledge*formation "
        "is_claimant*parity*phase execution*rivals execution*passing executed_claim*credit pack*claim "
        "hidden_wolves*rivals partner_says*round"
    ),
    "guard": _terms(
        "claim suspicion rivals suspicion*wolves_found claim*reported is_claimant*reported*phase"
    ),
    "vote": _terms("option option*actor option*knowledge"),
}
"""For each kind, the sets of features that get a table of weights. They were chosen by held-out log-loss."""

INSIGHT_TERMS = {kind: TERMS[kind] + _terms("hostile hostile*claim") for kind in PICKS}
"""The same with whether the target is against the village: what people sense beyond the public facts."""
INSIGHT_TERMS["execute"] += _terms("hostile*verdicts hostile*is_claimant*phase")

CUED_TERMS = {"execute": TERMS["execute"] + _terms("posing posing*claim")}
"""The part of that sense which `human` gets from the engine's cue: for the claimants who are hostile."""
