"""The choice of a claim. The twin in SQL is `claim_options`."""

from typing import Final

from jinrolog.core.roles import Role
from jinrolog.sim.agents.human.evening import evening_of
from jinrolog.sim.agents.human.features import Moment, formation
from jinrolog.sim.agents.notes import MEDIUM, NONE, SEER, WEREWOLF, Notes, count, set_of
from jinrolog.sim.agents.routine import STAY, Player
from jinrolog.sim.engine import GERD_SEAT

_TURNS: Final = ["early", "middle", "late"]
_FAKES: Final = (SEER, MEDIUM, "bodyguard", "possessed", WEREWOLF, NONE)


def _claim_choice(role: str, claim: str) -> tuple[str, tuple[str, ...]]:
    """The action's name and its options. Only the werewolves' side lies."""
    action = "change" if claim != NONE else "wolf" if role == WEREWOLF else role
    if role in (WEREWOLF, "possessed"):
        return f"{action}_claim", (STAY, *[fake for fake in _FAKES if fake != claim])
    return f"{action}_claim", (STAY, role if claim == NONE else NONE)


CLAIM_CHOICES: Final[dict[str, dict[str, tuple[str, tuple[str, ...]]]]] = {
    role: {claim: _claim_choice(role.value, claim) for claim in (*_FAKES, "freemason")} for role in Role
}
"""By role, and then by the claim that stands."""


def moment(player: Player, pack: int) -> Moment:
    """How things stand for this player now: after the morning's reports and the claims made so far.

    `pack` is the werewolves, if the player is one.
    """
    board, notes, own = player.board, player.notes, 1 << player.seat
    rules, alive = board.cast.rules, set_of(list(board.alive))
    seers = mediums = bodyguards = confessors = 0
    for seat, claim in notes.claims().items():
        if claim == SEER:
            seers |= 1 << seat
        elif claim == MEDIUM:
            mediums |= 1 << seat
        elif claim == "bodyguard":
            bodyguards |= 1 << seat
        elif claim in (WEREWOLF, "possessed"):
            confessors |= 1 << seat
    spoken = notes.spoken() & ~own
    speakers = len(board.alive) - (alive >> GERD_SEAT & 1 if rules.gerd else 0)
    suspicion, credit = "unknown", "-"
    if board.day >= rules.first_vote_day:
        mark = evening_of(notes, board.day - 1).marks[player.seat]
        suspicion, credit = mark.suspicion, mark.credit
    return Moment(
        player.role,
        player.claim,
        min(board.day, 6),
        min((speakers - 1) // 2, 5),
        _TURNS[min(3 * count(spoken) // speakers, 2)],
        formation(count(seers, 3), count(mediums, 3)),
        count(seers & alive, 3),
        count(mediums & alive, 3),
        count(pack & (seers | mediums), 2),
        count(pack & alive & ~(spoken | own), 2),
        count(bodyguards & alive, 1),
        count(confessors & alive, 1),
        _verdicts(own, notes, board.day),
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
