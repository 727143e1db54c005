"""The power play: werewolves who know that the possessed gives them a majority confess, the possessed
answers, and together they outvote the rest. It is a rule without weights: see docs/reference/human.md.
"""

from jinrolog.analysis.model.snapshot import NOBODY, POSSESSED, WEREWOLF, Snapshot
from jinrolog.core.state import count, seats_in


def has_majority(pack: int, now: Snapshot) -> bool:
    """Whether the pack can tell that the possessed lives, and makes its side the larger."""
    living = now.living
    if 2 * count(pack & living) + 1 != now.alive_count or POSSESSED not in now.state.roles:
        return False
    if now.claimants(POSSESSED) & living & ~pack:
        return True
    for claimants in (now.seers, now.mediums):
        humans = [one for one in claimants if not pack >> one.seat & 1]
        alive = [one for one in humans if living >> one.seat & 1]
        if 1 < len(humans) == len(alive) or any(one.whites & pack or one.blacks & ~pack for one in alive):
            return True
    return False


def power_target(now: Snapshot, humans: int = 0) -> int:
    """Whom the werewolves' side votes for once so many have confessed that any death wins, or `NOBODY`.

    Confessions by the set of players `humans` are known to be false.
    """
    confessed = now.claimants(WEREWOLF) & now.living & ~humans
    if not confessed or 2 * count(confessed) + 1 != now.alive_count:
        return NOBODY
    others = now.living & ~confessed
    return seats_in(others & ~now.claimants(POSSESSED) or others)[0]
