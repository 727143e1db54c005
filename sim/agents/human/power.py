"""The power play: werewolves who know that the possessed gives them a majority confess, the possessed
answers, and together they outvote the rest. It is a rule without weights: see docs/model.md.
"""

from jinrolog.sim.agents.notes import WEREWOLF, Standing, count, set_of
from jinrolog.sim.view import Board


def has_majority(pack: int, board: Board, last_evening: Standing) -> bool:
    """Whether the pack can tell that the possessed lives, and makes its side the larger."""
    alive = set_of(list(board.alive))
    if 2 * count(pack & alive) + 1 != len(board.alive) or "possessed" not in board.cast.roles:
        return False
    if any(
        claim == "possessed" and (alive & ~pack) >> seat & 1 for seat, claim in last_evening.claims.items()
    ):
        return True
    for claimants in (last_evening.seers, last_evening.mediums):
        humans = [one for one in claimants if not pack >> one.seat & 1]
        living = [one for one in humans if alive >> one.seat & 1]
        if 1 < len(humans) == len(living) or any(one.whites & pack or one.blacks & ~pack for one in living):
            return True
    return False


def power_target(claims: dict[int, str], alive: tuple[int, ...]) -> int | None:
    """If enough werewolves have confessed, whom their side votes for: any other player's death wins."""
    others = [seat for seat in alive if claims.get(seat, "") != WEREWOLF]
    if 2 * len(others) != len(alive) + 1:
        return None
    return min(others, key=lambda seat: claims.get(seat) == "possessed")
