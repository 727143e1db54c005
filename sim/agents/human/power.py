"""The power play: werewolves who know that the possessed gives them a majority confess, the possessed
answers, and together they outvote the rest. It is a rule without weights: see docs/model.md.
"""

from collections.abc import Collection, Mapping

from jinrolog.sim.agents.notes import Standing
from jinrolog.sim.view import View


def has_majority(view: View, last_evening: Standing) -> bool:
    """Whether a werewolf can tell that the possessed lives, and makes its side the larger."""
    alive, known = view.board.alive, view.known
    if (
        2 * sum([seat in alive for seat in known]) + 1 != len(alive)
        or "possessed" not in view.board.cast.roles
    ):
        return False
    if any(last_evening.claims.get(seat) == "possessed" for seat in view.strangers):
        return True
    pack = sum([1 << seat for seat in known])
    for claimants in (last_evening.seers, last_evening.mediums):
        humans = [one for one in claimants if one.seat not in known]
        living = [one for one in humans if one.seat in alive]
        if 1 < len(humans) == len(living) or any(one.whites & pack or one.blacks & ~pack for one in living):
            return True
    return False


def power_target(claims: Mapping[int, str], alive: Collection[int]) -> int | None:
    """If enough werewolves have confessed, whom their side votes for: any other player's death wins."""
    others = [seat for seat in alive if claims.get(seat) != "werewolf"]
    if 2 * len(others) != len(alive) + 1:
        return None
    return min(others, key=lambda seat: claims.get(seat) == "possessed")
