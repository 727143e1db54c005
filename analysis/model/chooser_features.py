"""The features that depend on who chooses, and so belong to some kinds of choice only.

`seat` is the player whom an option is about: the candidate of a pick, the target of a fake result, the player
called for execution in a vote, and for a claim the chooser. docs/reference/features.md has examples.
"""

from collections.abc import Callable
from typing import Final, TypeAlias

from jinrolog.analysis.model.board_features import grade, wolves_found
from jinrolog.analysis.model.options import at_night
from jinrolog.analysis.model.snapshot import (
    MEDIUM,
    NOBODY,
    NONE,
    SEER,
    UNTOLD,
    Chooser,
    Snapshot,
    Value,
)
from jinrolog.core.roles import Role, Side
from jinrolog.core.state import count

OfChooser: TypeAlias = Callable[[Snapshot, Chooser, int], Value]

PICKS: Final = ("divine", "execute", "attack", "guard")
"""The kinds of choice whose options are players."""

CHOOSER_FEATURES: Final[dict[str, dict[str, OfChooser]]] = {
    kind: {} for kind in ("claim", "turn", *PICKS, "verdict", "vote")
}
"""By kind of choice, and then by name."""

TRUE_ROLE: Final = "true_role"
HOSTILE: Final = "hostile"
POSING: Final = "posing"
HIDDEN: Final = (TRUE_ROLE, HOSTILE, POSING)
"""The features that a player cannot know."""

OF_THE_CHOOSER: Final = ("actor", "reported", "execution", "executed_claim", "pack", "hidden_wolves")
"""Features that are the same for every candidate of a pick. Naming one here only saves an agent work."""

_TURNS: Final = ["early", "middle", "late"]
_HOSTILE: Final = {role: "no" if role.side is Side.VILLAGE else "yes" for role in Role}


def _feature(name: str, *kinds: str) -> Callable[[OfChooser], OfChooser]:
    def register(feature: OfChooser) -> OfChooser:
        for kind in kinds:
            CHOOSER_FEATURES[kind][name] = feature
        return feature

    return register


@_feature("actor", "claim", "turn", "divine", "verdict", "vote")
def _actor(now: Snapshot, who: Chooser, seat: int) -> Value:
    return "leader" if who.leads else who.role


@_feature("own_claim", "claim", "turn")
def _own_claim(now: Snapshot, who: Chooser, seat: int) -> Value:
    return now.claims[seat]


@_feature("stage", "turn")
def _stage(now: Snapshot, who: Chooser, seat: int) -> Value:
    return who.stage


@_feature("turn", "claim", "turn")
def _turn(now: Snapshot, who: Chooser, seat: int) -> Value:
    return _TURNS[min(3 * count(who.decided) // now.alive_count, 2)]


@_feature("heard", "claim", "turn")
def _heard(now: Snapshot, who: Chooser, seat: int) -> Value:
    heard = "none"
    for seer in now.seers:
        if seer.blacks >> seat & 1:
            return "accused" if now.state.accused >> seat & 1 else "werewolf"
        if seer.whites >> seat & 1:
            heard = "human"
    return heard


@_feature("wolf_fakes", "claim", "turn")
def _wolf_fakes(now: Snapshot, who: Chooser, seat: int) -> Value:
    return min(count(who.pack & (now.claimants(SEER) | now.claimants(MEDIUM))), 2)


@_feature("partners_waiting", "claim", "turn")
def _partners_waiting(now: Snapshot, who: Chooser, seat: int) -> Value:
    return min(count(who.pack & now.living & ~(who.decided | 1 << seat)), 2)


@_feature("answered", "execute")
def _answered(now: Snapshot, who: Chooser, seat: int) -> Value:
    return "yes" if who.answered >> seat & 1 else "no"


@_feature("called", "divine")
def _called(now: Snapshot, who: Chooser, seat: int) -> Value:
    return "unknown" if who.call == UNTOLD else "yes" if seat == who.call else "no"


@_feature("knowledge", "divine", "verdict", "vote")
def _knowledge(now: Snapshot, who: Chooser, seat: int) -> Value:
    if who.leads:
        return "-"
    return "victim" if who.victims >> seat & 1 else "partner" if who.pack >> seat & 1 else "-"


@_feature("knowledge", "attack")
def _knowledge_of_a_claimant(now: Snapshot, who: Chooser, seat: int) -> Value:
    claim = now.claims[seat]
    for results in now.seers if claim == SEER else now.mediums:
        if results.seat == seat:
            if results.whites & who.pack or results.blacks & ~who.pack:
                return "wrong"
            if results.blacks:
                return "found_wolf"
            return "only_human" if now.claimants(claim) & now.living & ~who.pack == 1 << seat else "right"
    return "-"


@_feature("passing", "attack")
def _passing(now: Snapshot, who: Chooser, seat: int) -> Value:
    """With an even number alive, a night without a death gives the village one more execution."""
    return "-" if seat != now.gerd or now.gerd == NOBODY else "free" if now.alive_count % 2 else "costly"


@_feature("execution", "attack")
def _execution(now: Snapshot, who: Chooser, seat: int) -> Value:
    """What the medium will find tomorrow: a `lie` by some seer, or else a `werewolf` or a `human`."""
    if who.executed == NOBODY:
        return "-"
    is_werewolf = who.pack >> who.executed & 1
    for seer in now.seers:
        if (seer.whites if is_werewolf else seer.blacks) >> who.executed & 1:
            return "lie"
    return "werewolf" if is_werewolf else "human"


@_feature("executed_claim", "attack")
def _executed_claim(now: Snapshot, who: Chooser, seat: int) -> Value:
    return "-" if who.executed == NOBODY else now.claims[who.executed]


@_feature("pack", "attack")
def _pack(now: Snapshot, who: Chooser, seat: int) -> Value:
    return min(count(at_night(now, who.executed, NOBODY) & who.pack), 3)


@_feature("hidden_wolves", "attack")
def _hidden_wolves(now: Snapshot, who: Chooser, seat: int) -> Value:
    """The living werewolves who claim neither seer nor medium, and whom no human seer calls werewolf."""
    hidden = at_night(now, who.executed, NOBODY) & who.pack & ~(now.claimants(SEER) | now.claimants(MEDIUM))
    for seer in now.seers:
        if not who.pack >> seer.seat & 1:
            hidden &= ~seer.blacks
    return min(count(hidden), 2)


@_feature("partner_says", "attack")
def _partner_says(now: Snapshot, who: Chooser, seat: int) -> Value:
    """To attack a player whom a partner has called werewolf exposes that partner."""
    for seer in now.seers:
        if who.pack >> seer.seat & 1 and now.worlds().as_true(seer.seat):
            return "werewolf" if seer.blacks >> seat & 1 else "human" if seer.whites >> seat & 1 else NONE
    return "-"


@_feature("reported", "guard")
def _reported(now: Snapshot, who: Chooser, seat: int) -> Value:
    """In play this is always `no`, so its terms take up the bias of the guards that get reported."""
    return "yes" if who.is_reported else "no"


@_feature("voice", "verdict")
def _voice(now: Snapshot, who: Chooser, seat: int) -> Value:
    return who.voice


@_feature("is_rival", "verdict")
def _is_rival(now: Snapshot, who: Chooser, seat: int) -> Value:
    return "yes" if now.claims[seat] == who.voice else "no"


@_feature("own_wolves_found", "verdict")
def _own_wolves_found(now: Snapshot, who: Chooser, seat: int) -> Value:
    return wolves_found(now, who.seat)


@_feature("suspicion_if_true", "verdict")
def _suspicion_if_true(now: Snapshot, who: Chooser, seat: int) -> Value:
    if not now.living >> seat & 1:
        return "-"
    return grade(now.worlds().as_werewolf(seat, 1 << who.seat), now.worlds().as_true(who.seat))


@_feature(TRUE_ROLE, *PICKS)
def _true_role(now: Snapshot, who: Chooser, seat: int) -> Value:
    return who.truth[seat].value


@_feature(HOSTILE, *PICKS)
def _hostile(now: Snapshot, who: Chooser, seat: int) -> Value:
    return _HOSTILE[who.truth[seat]]


@_feature(POSING, "execute")
def _posing(now: Snapshot, who: Chooser, seat: int) -> Value:
    return _HOSTILE[who.truth[seat]] if now.claims[seat] != NONE else "no"
