"""What the reasoner finds that is worth saying aloud: broken claims and forced wins."""

from jinrolog.analysis.logic.clues import Clue, ClueKind
from jinrolog.analysis.logic.deals import Worlds, exact_worlds
from jinrolog.analysis.logic.reasoning import shortest_conflict
from jinrolog.analysis.logic.wins import winning_executions
from jinrolog.core.roles import Role, Species
from jinrolog.core.state import seats_in
from jinrolog.sim.play.view import Board
from jinrolog.sim.talk.topics import POWERS, Topic

_BUDGET = 300  # positions in the search for a forced win
_MOST_ALIVE = 9  # for that search


def findings_on(board: Board) -> list[Topic]:
    """Each living claimant who is broken, and an execution that wins by force. Public facts alone count."""
    state = board.state
    news, found = board.memo.get(__name__, (-1, []))
    if news != state.news:
        worlds, found = exact_worlds(state, board.cast.rules), []
        claimants = [seat for seat in state.alive if state.claimed(seat) in POWERS] if worlds else []
        found += [_why_broken(worlds, seat) for seat in claimants if not worlds.view(seat)]
        if claimants and len(state.alive) <= _MOST_ALIVE:
            winning = seats_in(winning_executions(worlds, _BUDGET) or 0)
            suspects = [seat for seat in winning if Role.WEREWOLF in worlds.roles[seat]]
            suspects.sort(key=lambda seat: len(worlds.roles[seat]))
            found += [Topic("forced_win", seat) for seat in suspects]
        board.memo[__name__] = state.news, found
    return list(found)


def _why_broken(worlds: Worlds, seat: int) -> Topic:
    state = worlds.state
    clues = shortest_conflict(worlds, [Clue(ClueKind.KNOWN, seat=seat, role=state.claimed(seat))])
    results = [clue for clue in clues if clue.kind is ClueKind.RESULT]
    blacks = [clue.target for clue in results if clue.seat == seat and clue.species is Species.WEREWOLF]
    victims, others = [b for b in blacks if b in state.killed], [c.seat for c in results if c.seat != seat]
    if victims and len(results) == 1:
        return Topic("broken_by_victim", seat, victims[0])
    if others:
        return Topic("broken_by_result", seat, others[0])
    if len(blacks) >= state.roles.count(Role.WEREWOLF) and not set(blacks) & set(state.alive):
        return Topic("broken_as_game_goes_on", seat)
    return Topic("broken_by_count", seat)
