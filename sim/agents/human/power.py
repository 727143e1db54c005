"""The power play: werewolves who know that the possessed gives them a majority confess, and outvote the rest.

It is a rule and has no weights, as real games show no exception: see docs/model.md.
"""

from collections.abc import Collection

from jinrolog.sim.agents.notes import Standing
from jinrolog.sim.view import View


def has_majority(view: View, last_evening: Standing) -> bool:
    """Whether a werewolf can tell that the possessed lives, and makes its side the larger."""
    alive = view.board.alive
    if len(alive) > 2 * len(view.known) + 1 or 2 * sum([seat in alive for seat in view.known]) + 1 < len(
        alive
    ):
        return False
    pack = sum([1 << seat for seat in view.known])
    if any(
        claim == "possessed" and seat in alive and seat not in view.known
        for seat, claim in last_evening.claims.items()
    ):
        return True
    for claimants in (last_evening.seers, last_evening.mediums):
        humans = [one for one in claimants if one.seat not in view.known]
        living = [one for one in humans if one.seat in alive]
        if 1 < len(humans) == len(living) or any(one.whites & pack or one.blacks & ~pack for one in living):
            return "possessed" in view.board.cast.roles
    return False


def power_target(standing: Standing, alive: Collection[int]) -> int | None:
    """If enough werewolves have confessed, whom their side votes for: any other player's death wins."""
    confessed = [seat for seat, claim in standing.claims.items() if claim == "werewolf" and seat in alive]
    if 2 * len(confessed) + 1 != len(alive):
        return None
    others = (seat for seat in alive if seat not in confessed)
    return min(
        others, key=lambda seat: (standing.claims.get(seat) == "possessed", standing.posers >> seat & 1)
    )
