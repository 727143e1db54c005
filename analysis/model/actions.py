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
    "standing": "standing",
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

FORMER_NAMES = {
    "claimed_today": "fresh",
    "werewolf_worlds": "suspicion",
    "true_worlds": "credit",
    "place_in_turn": "turn",
    "verdict_on_chooser": "heard",
    "claimed_under_threat": "answered",
    "named_by_leading_seer": "called",
    "partner_or_victim": "knowledge",
    "cost_of_passing": "passing",
    "execution_shows": "execution",
    "wolves_alive": "pack",
    "guard_is_reported": "reported",
    "reports_as": "voice",
    "werewolf_worlds_if_true": "suspicion_if_true",
    "claimant_record": "knowledge",
}
"""What features were called up to format 2. `choices` still has these columns too."""


def _terms(text: str) -> tuple[Features, ...]:
    return tuple(tuple(term.split("*")) for term in text.split())


TERMS = {
    "claim": _terms(
        "option*actor option*actor*formation option*talk_day*wolf_fakes*partners_waiting "
        "option*verdict_on_chooser option*bodyguards option*true_worlds option*talk_day option*confessions "
        "option*mediums option*actor*talk_day option*actor*own_claim option*talk_day*bodyguards "
        "option*own_claim*mediums option*seers*true_worlds option*actor*seers "
        "option*own_claim*partners_waiting"
    ),
    "turn": _terms(
        "option option*actor*own_claim option*stage*talk_day option*actor*stage option*actor*talk_day "
        "option*actor*formation option*actor*stage*formation*talk_day option*verdict_on_chooser "
        "option*true_worlds option*talk_day*wolf_fakes*partners_waiting option*stage*bodyguards "
        "option*actor*bodyguards option*own_claim*claimed_today*stage option*confessions "
        "option*actor*executions_left option*actor*players option*seers option*mediums "
        "option*actor*own_claim*talk_day option*actor*formation*players"
    ),
    "divine": _terms(
        "claim named_by_leading_seer true_worlds wolves_found verdicts named_by_leading_seer*round "
        "claim*formation claim*round werewolf_worlds*wolves_found "
        "werewolf_worlds_if_true"
    ),
    "verdict": _terms(
        "option option*werewolf_worlds_if_true option*partner_or_victim option*verdicts "
        "option*round*partner_or_victim option*formation*own_wolves_found option*round*is_rival "
        "option*reports_as*round option*rivals*own_wolves_found option*rivals*actor"
    ),
    "execute": _terms(
        "claim werewolf_worlds verdicts rivals true_worlds claimed_today wolves_found claim*round "
        "verdicts*executions_left claim*rivals true_worlds*seers verdicts*seers verdicts*claimed_today "
        "claim*claimed_today rivals*executions_left verdicts*mediums claim*formation wolves_found*formation "
        "claimed_under_threat*claim true_worlds*phase"
    ),
    "attack": _terms(
        "claim werewolf_worlds cost_of_passing claimant_record verdicts rivals claim*mediums "
        "claimant_record*round cost_of_passing*executions_left claimant_record*seers wolves_found*round "
        "claimant_record*formation is_claimant*parity*phase execution_shows*rivals "
        "execution_shows*cost_of_passing executed_claim*true_worlds wolves_alive*claim hidden_wolves*rivals "
        "partner_says*round"
    ),
    "guard": _terms(
        "claim werewolf_worlds rivals werewolf_worlds*wolves_found claim*guard_is_reported "
        "is_claimant*guard_is_reported*phase"
    ),
    "vote": _terms("option option*actor option*partner_or_victim"),
    "standing": _terms(
        "option*standing_last_evening option*round option*claim option*verdicts option*werewolf_worlds "
        "option*true_worlds"
    ),
}
TERMS |= {kind: (*TERMS[kind], ("standing",)) for kind in PICKS}
"""For each kind, the sets of features that get a table of weights. They were chosen by held-out log-loss."""

HIDDEN_TERMS = dict.fromkeys(PICKS, _terms("hostile hostile*claim")) | {
    "execute": _terms("hostile hostile*claim hostile*verdicts hostile*is_claimant*phase"),
    "standing": _terms("option*hostile*is_claimant"),
}
"""The further terms of a model's `insight`, which read the true roles: what people sense beyond the facts."""
