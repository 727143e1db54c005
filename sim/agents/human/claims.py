"""The choice of a claim. The twin in SQL is `claim_options`."""

from functools import cache

from jinrolog.core.roles import Role
from jinrolog.sim.agents.human.evening import Evening
from jinrolog.sim.agents.human.features import Moment, formation
from jinrolog.sim.agents.modelled import STAY
from jinrolog.sim.agents.notes import MEDIUM, NONE, SEER, Notes
from jinrolog.sim.engine import GERD_SEAT
from jinrolog.sim.view import View

_TURNS = ("early", "middle", "late")
_FAKES = (SEER, MEDIUM, "bodyguard", "possessed", "werewolf", NONE)


@cache
def claim_choice(role: Role, claim: str) -> tuple[str, tuple[str, ...]]:
    """The action's name and its options. Only the werewolves' side lies."""
    action = "change" if claim != NONE else "wolf" if role is Role.WEREWOLF else role
    if role in (Role.WEREWOLF, Role.POSSESSED):
        return f"{action}_claim", (STAY, *(fake for fake in _FAKES if fake != claim))
    return f"{action}_claim", (STAY, role.value if claim == NONE else NONE)


def moment(view: View, notes: Notes, claim: str) -> Moment:
    """How things stand for this player now: after the morning's reports and the claims made so far."""
    board, claims = view.board, notes.claims()
    everyone = list(claims.values())
    living = [claim for seat, claim in claims.items() if seat in board.alive]
    wolves = view.known if view.role == "werewolf" else ()
    pack, spoken = [claims.get(seat) for seat in wolves], notes.spoken() & ~(1 << view.seat)
    waiting = [
        seat for seat in wolves if seat != view.seat and seat in board.alive and not spoken >> seat & 1
    ]
    speakers = len(board.alive) - (board.cast.rules.gerd and GERD_SEAT in board.alive)
    suspicion, credit = "unknown", "-"
    if board.day >= board.cast.rules.first_vote_day:
        mark = Evening.of(board, board.day - 1).marks[view.seat]
        suspicion, credit = mark.suspicion, mark.credit
    return Moment(
        view.role,
        claim,
        min(board.day, 6),
        min((speakers - 1) // 2, 5),
        _TURNS[min(3 * spoken.bit_count() // speakers, 2)],
        formation(everyone.count(SEER), everyone.count(MEDIUM)),
        min(living.count(SEER), 3),
        min(living.count(MEDIUM), 3),
        min(pack.count(SEER) + pack.count(MEDIUM), 2),
        min(len(waiting), 2),
        int("bodyguard" in living),
        int("werewolf" in living or "possessed" in living),
        _verdicts(1 << view.seat, notes, board.day),
        suspicion,
        credit,
    )


def _verdicts(player: int, notes: Notes, day: int) -> str:
    """The worst that last evening's seers have said of the player, this morning included."""
    whites = blacks = new_blacks = 0
    for before in notes.evening(day - 1).seers:
        now = notes.claimant(before.seat, SEER)
        whites, blacks = whites | now.whites, blacks | now.blacks
        new_blacks |= now.blacks & ~(before.blacks | before.whites)
    if player & blacks:
        return "accused" if player & new_blacks else "werewolf"
    return "human" if player & whites else "none"
