"""One point of view on a game, honest or made up, and what the networks make of it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from jinrolog.analysis.estimation.estimator import Estimator
from jinrolog.analysis.estimation.facts import INDEX, TURNS, Facts, Floats
from jinrolog.analysis.estimation.habits import Habits
from jinrolog.analysis.estimation.knowledge import Knowledge
from jinrolog.core.roles import Role
from jinrolog.sim.agents.tot.board_reader import BoardReader
from jinrolog.sim.play.view import Result, View

_TIE = 1e-6  # single precision tells equal seats apart by less


@dataclass(frozen=True, slots=True)
class GameContext:
    """What a player brings to one game: its view, the networks, and its memory of the set so far."""

    view: View
    estimator: Estimator
    habits: Habits
    win_rates: Floats  # by seat

    @property
    def facts(self) -> Facts:
        """The public facts, up to date."""
        return BoardReader.of(self.view.board).facts(self.view.board)

    @property
    def others(self) -> list[int]:
        """The other living players. Gerd is none."""
        gerd = self.facts.gerd
        return [seat for seat in self.view.others if seat != gerd]

    def best(self, scores: Floats, among: Iterable[int]) -> int:
        """The seat with the highest score; the lot decides between equals."""
        seats = list(among)
        top = scores[seats].max()
        return self.view.rng.choice([seat for seat in seats if scores[seat] >= top - _TIE])


class RoleEstimates:
    """Estimates roles as a player with this role and these results would, be they true or not."""

    def __init__(self, game: GameContext, role: Role, results: Sequence[Result] = ()) -> None:
        self.role, self.results, self._game = role, results, game
        self._latest: tuple[object, Floats] | None = None

    @property
    def knowledge(self) -> Knowledge:
        """What it knows, or pretends to."""
        view = self._game.view
        shown = {result.target: result.species for result in self.results}
        if self.role is Role.WEREWOLF:
            shown = {seat: role.species for seat, role in view.known.items()}
        return Knowledge(view.seat, self.role, shown)

    def chances(self) -> Floats:
        """The networks' outputs by seat and role. They run again only when their input has changed."""
        game, facts = self._game, self._game.facts
        turn = min(game.view.board.turn, TURNS) if facts.round == 1 else None
        state = (facts.state.news, len(self.results), turn)
        if self._latest is None or self._latest[0] != state:
            self._latest = state, game.estimator.as_player(facts, game.habits, self.knowledge)
        return self._latest[1]

    def chance(self, role: Role) -> Floats:
        """Each seat's probability of one role."""
        return self.chances()[:, INDEX[role]]
