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
    standing_grade,
)
from jinrolog.core.roles import Role
from jinrolog.core.state import count, is_among

OfChooser: TypeAlias = Callable[[Snapshot, Chooser, int], Value]

PICKS: Final = ("divine", "execute", "attack", "guard")
"""The kinds of choice whose options are players."""

CHOOSER_FEATURES: Final[dict[str, dict[str, OfChooser]]] = {
    kind: {} for kind in ("claim", "turn", *PICKS, "verdict", "vote", "standing")
}
"""By kind of choice, and then by name."""

STANDING: Final = "standing"
OF_STANDING: Final = (STANDING, "standing_last_evening")
TRUE_ROLE: Final = "true_role"
HOSTILE: Final = "hostile"
POSING: Final = "posing"
HOSTILE_VOICES: Final = "hostile_voices"
HIDDEN: Final = (TRUE_ROLE, HOSTILE, POSING, HOSTILE_VOICES)
"""The features that a player cannot know."""

OF_THE_CHOOSER: Final = (
    "actor", "guard_is_reported", "execution_shows", "executed_claim", "wolves_alive", "hidden_wolves",
)  # fmt: skip
"""Features that are the same for every candidate of a pick."""

_TURNS: Final = ["early", "middle", "late"]
_NAMES: Final = {role: role.value for role in Role}


def _feature(name: str, *kinds: str) -> Callable[[OfChooser], OfChooser]:
    def register(feature: OfChooser) -> OfChooser:
        for kind in kinds:
            CHOOSER_FEATURES[kind][name] = feature
        return feature

    return register


@_feature("actor", "claim", "turn", "divine", "verdict", "vote")
def _actor(now: Snapshot, who: Chooser, seat: int) -> Value:
    """The chooser's true role, or `leader` for the seer claimant who names the shared target."""
    return "leader" if who.leads else who.role


@_feature("own_claim", "claim", "turn")
def _own_claim(now: Snapshot, who: Chooser, seat: int) -> Value:
    """The chooser's claim so far."""
    return now.claims[seat]


@_feature("stage", "turn")
def _stage(now: Snapshot, who: Chooser, seat: int) -> Value:
    """The day's `first` turn of claims, a `later` one, or `threatened` with execution."""
    return who.stage


@_feature("place_in_turn", "claim", "turn")
def _place_in_turn(now: Snapshot, who: Chooser, seat: int) -> Value:
    """Whether the chooser decides `early`, in the `middle` or `late` in this turn of claims."""
    return _TURNS[min(3 * count(who.decided) // now.alive_count, 2)]


@_feature("verdict_on_chooser", "claim", "turn")
def _verdict_on_chooser(now: Snapshot, who: Chooser, seat: int) -> Value:
    """The worst that a seer claimant has said of the chooser. `accused` is `werewolf`, said today."""
    heard = "none"
    for seer in now.seers:
        if is_among(seat, seer.blacks):
            return "accused" if is_among(seat, now.state.accused) else "werewolf"
        if is_among(seat, seer.whites):
            heard = "human"
    return heard


@_feature("wolf_fakes", "claim", "turn")
def _wolf_fakes(now: Snapshot, who: Chooser, seat: int) -> Value:
    """For a werewolf, the pack's seer and medium claims, up to 2."""
    return min(count(who.pack & (now.claimants(SEER) | now.claimants(MEDIUM))), 2)


@_feature("partners_waiting", "claim", "turn")
def _partners_waiting(now: Snapshot, who: Chooser, seat: int) -> Value:
    """For a werewolf, the living partners who are yet to speak in this turn, up to 2."""
    return min(count(who.pack & now.living & ~(who.decided | 1 << seat)), 2)


@_feature("claimed_under_threat", "execute")
def _claimed_under_threat(now: Snapshot, who: Chooser, seat: int) -> Value:
    """Whether the player changed their claim today when their execution was called."""
    return "yes" if is_among(seat, who.answered) else "no"


@_feature("named_by_leading_seer", "divine")
def _named_by_leading_seer(now: Snapshot, who: Chooser, seat: int) -> Value:
    """Whether the leading seer claimant named the player as tonight's target, or `unknown`."""
    return "unknown" if who.call == UNTOLD else "yes" if seat == who.call else "no"


@_feature("partner_or_victim", "divine", "verdict", "vote")
def _partner_or_victim(now: Snapshot, who: Chooser, seat: int) -> Value:
    """Whether the player is the chooser's `partner`, or the `victim` of the night in question."""
    if who.leads:
        return "-"
    return "victim" if is_among(seat, who.victims) else "partner" if is_among(seat, who.pack) else "-"


@_feature("claimant_record", "attack")
def _claimant_record(now: Snapshot, who: Chooser, seat: int) -> Value:
    """As the pack knows, a claimant is `wrong`, has `found_wolf`, is the `only_human` one, or is `right`."""
    claim = now.claims[seat]
    for results in now.seers if claim == SEER else now.mediums:
        if results.seat == seat:
            if results.whites & who.pack or results.blacks & ~who.pack:
                return "wrong"
            if results.blacks:
                return "found_wolf"
            return "only_human" if now.claimants(claim) & now.living & ~who.pack == 1 << seat else "right"
    return "-"


@_feature("cost_of_passing", "attack")
def _cost_of_passing(now: Snapshot, who: Chooser, seat: int) -> Value:
    """A pass is `costly` with an even number alive, as the village gains an execution, and else `free`."""
    return "-" if seat != now.gerd or now.gerd == NOBODY else "free" if now.alive_count % 2 else "costly"


@_feature("execution_shows", "attack")
def _execution_shows(now: Snapshot, who: Chooser, seat: int) -> Value:
    """What the medium will find tomorrow: a `lie` by some seer, or else a `werewolf` or a `human`."""
    if who.executed == NOBODY:
        return "-"
    is_werewolf = is_among(who.executed, who.pack)
    for seer in now.seers:
        if (seer.whites if is_werewolf else seer.blacks) >> who.executed & 1:
            return "lie"
    return "werewolf" if is_werewolf else "human"


@_feature("executed_claim", "attack")
def _executed_claim(now: Snapshot, who: Chooser, seat: int) -> Value:
    """What the player who was executed today claimed."""
    return "-" if who.executed == NOBODY else now.claims[who.executed]


@_feature("wolves_alive", "attack")
def _wolves_alive(now: Snapshot, who: Chooser, seat: int) -> Value:
    """The werewolves who outlive the vote, up to 3."""
    return min(count(at_night(now, who.executed, NOBODY) & who.pack), 3)


@_feature("hidden_wolves", "attack")
def _hidden_wolves(now: Snapshot, who: Chooser, seat: int) -> Value:
    """The living werewolves who claim neither seer nor medium, and whom no human seer calls werewolf."""
    hidden = at_night(now, who.executed, NOBODY) & who.pack & ~(now.claimants(SEER) | now.claimants(MEDIUM))
    for seer in now.seers:
        if not is_among(seer.seat, who.pack):
            hidden &= ~seer.blacks
    return min(count(hidden), 2)


@_feature("partner_says", "attack")
def _partner_says(now: Snapshot, who: Chooser, seat: int) -> Value:
    """What a werewolf who stands as seer calls the player. To attack its `werewolf` would expose it."""
    for seer in now.seers:
        if is_among(seer.seat, who.pack) and now.worlds().as_true(seer.seat):
            species = seer.of(seat)
            return NONE if species is None else str(species)
    return "-"


@_feature("guard_is_reported", "guard")
def _guard_is_reported(now: Snapshot, who: Chooser, seat: int) -> Value:
    """Whether the guard is known from a report. In play it is `no`, so its terms take up that bias."""
    return "yes" if who.is_reported else "no"


@_feature("reports_as", "verdict")
def _reports_as(now: Snapshot, who: Chooser, seat: int) -> Value:
    """The role that a fake reports in."""
    return who.voice


@_feature("is_rival", "verdict")
def _is_rival(now: Snapshot, who: Chooser, seat: int) -> Value:
    """Whether the target of a fake result claims the same role as the fake."""
    return "yes" if now.claims[seat] == who.voice else "no"


@_feature("own_wolves_found", "verdict")
def _own_wolves_found(now: Snapshot, who: Chooser, seat: int) -> Value:
    """How many werewolf results the fake has given so far, up to 2."""
    return wolves_found(now, who.seat)


@_feature("werewolf_worlds_if_true", "verdict", "divine")
def _werewolf_worlds_if_true(now: Snapshot, who: Chooser, seat: int) -> Value:
    """The target's `werewolf_worlds` among the worlds in which the chooser's claim is true."""
    if not is_among(seat, now.living):
        return "-"
    return grade(now.worlds().as_werewolf(seat, 1 << who.seat), now.worlds().as_true(who.seat))


@_feature(STANDING, *PICKS)
def _standing(now: Snapshot, who: Chooser, seat: int) -> Value:
    """How the table leans on the player, from -3 (trust) to 3 (suspicion): see `PublicState`."""
    return standing_grade(now.state.standing[seat])


@_feature("standing_last_evening", *PICKS, STANDING)
def _standing_last_evening(now: Snapshot, who: Chooser, seat: int) -> Value:
    """The player's `standing` when yesterday's talk ended."""
    return standing_grade(now.state.standing_last_evening[seat])


@_feature(HOSTILE_VOICES, STANDING)
def _hostile_voices(now: Snapshot, who: Chooser, seat: int) -> Value:
    """How many of the other living are against the village: `none`, `few`, or a `third` or more."""
    voices = count(who.hostile & now.living & ~(1 << seat))
    return "none" if not voices else "few" if 3 * voices < now.alive_count - 1 else "third"


@_feature(TRUE_ROLE, *PICKS, STANDING)
def _true_role(now: Snapshot, who: Chooser, seat: int) -> Value:
    """The player's true role."""
    return _NAMES[who.truth[seat]]


@_feature(HOSTILE, *PICKS, STANDING)
def _hostile(now: Snapshot, who: Chooser, seat: int) -> Value:
    """Whether the player is truly against the village."""
    return "yes" if is_among(seat, who.hostile) else "no"


@_feature(POSING, "execute")
def _posing(now: Snapshot, who: Chooser, seat: int) -> Value:
    """Whether the player is against the village and claims a role. Models of format 2 have terms for it."""
    return _hostile(now, who, seat) if now.claims[seat] != NONE else "no"
