"""Situations and classes of target as Hirata et al. (2015) define them, in their Tables 6 and 7.

A situation is spelt as counts, leaving out those that are 0. `seers=2 wolf_seers=1 h1w0=2` is two seer
claimants, one of them a werewolf, and two living players with one human and no werewolf verdict each.
"""

from typing import Final

from jinrolog.analysis.model.snapshot import MEDIUM, NONE, SEER, Snapshot
from jinrolog.core.roles import Role
from jinrolog.core.state import Results, count, seats_in

BY_WOLVES: Final = ("wolf_claim", "fake_divine", "attack")
"""The paper's actions whose situation also says how many claimants are werewolves."""

_SEER: Final = Role.SEER
_UNJUDGED: Final = "h0w0"


def situation(now: Snapshot, pack: int, *, with_dead: bool, for_claim: bool) -> str:
    """The situation, whose claimants are the living ones, or `with_dead` all whose claim stands.

    `pack` is the set of werewolves if the chooser is one, and else 0. A claim is decided on the verdicts of
    last evening's seers, this morning's included.
    """
    key = pack << 2 | with_dead << 1 | for_claim
    spelt = now.situations.get(key)
    if spelt is None:
        among, facts = -1 if with_dead else now.living, []
        for side, players in (("", among), ("wolf_", among & pack)):
            for claim in (SEER, MEDIUM):
                if found := count(now.claimants(claim) & players):
                    facts.append(f"{side}{claim}s={found}")
        spelt = now.situations[key] = " ".join(facts + _verdict_tally(now, for_claim))
    return spelt


def target_classes(now: Snapshot) -> dict[str, int]:
    """The set of living players in each class: `seer_h1w0` is a seer claimant whom one seer calls human."""
    if not now.target_classes:
        for seat in seats_in(now.living):
            claim = now.claims[seat]
            name = f"{claim if claim in (SEER, MEDIUM) else NONE}_{_verdict_class(now.seers, seat)}"
            now.target_classes[name] = now.target_classes.get(name, 0) | 1 << seat
    return now.target_classes


def _verdict_tally(now: Snapshot, for_claim: bool) -> list[str]:
    seers, judged = now.seers, 0
    if for_claim:
        standing = now.state.claims_last_evening.items()
        seers = [now.state.results(seat, _SEER) for seat, claim in standing if claim.role is _SEER]
    for seer in seers:
        judged |= seer.whites | seer.blacks
    tally: dict[str, int] = {}
    for seat in seats_in(judged & now.living):
        name = _verdict_class(seers, seat)
        tally[name] = tally.get(name, 0) + 1
    return [f"{name}={tally[name]}" for name in sorted(tally)]


def _verdict_class(seers: list[Results], seat: int) -> str:
    humans = wolves = 0
    for seer in seers:
        humans += seer.whites >> seat & 1
        wolves += seer.blacks >> seat & 1
    return f"h{humans}w{wolves}" if humans or wolves else _UNJUDGED
