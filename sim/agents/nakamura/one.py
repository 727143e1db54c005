"""The agent that thinks from its own viewpoint only (section V-A)."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, ClassVar, TypeVar

from jinrolog.core.records import EventKind
from jinrolog.core.roles import Role, Species
from jinrolog.core.state import Results, seats_in
from jinrolog.sim.agents.base import Agent
from jinrolog.sim.agents.nakamura.score_sums import Floats, ScoreSums
from jinrolog.sim.agents.nakamura.scores import Scores
from jinrolog.sim.agents.nakamura.situations import (
    COLUMNS,
    MEDIUM,
    POSSESSED,
    REPORTS,
    SEER,
    VILLAGER,
    WOLF,
    column_of,
    occasion,
    open_claims,
)
from jinrolog.sim.agents.nakamura.tables import human_tables, own_table
from jinrolog.sim.play.view import SKIP, Skip, Statement

T = TypeVar("T")

_DECLARATIONS = 2  # of a vote, a day: two agents could otherwise change each other's minds for ever


class NakamuraOne(Agent):
    """Adds up scores for what each player says and does, and acts on the table that results.

    The OneModel of Nakamura et al. (2016). On the werewolves' side it keeps a second table, for
    the role it poses as, and speaks and votes by that one. The shipped scores come from
    `jinrolog nakamura-scores`.

    >>> from jinrolog.sim import play_tournament
    >>> standings = play_tournament(NakamuraOne, field="random", roles=["seer"], games=2, jobs=1)
    >>> standings.games
    2
    """

    scores: ClassVar[Scores | None] = None
    """Set it in a subclass to play by other scores than the shipped ones."""

    def __init__(self) -> None:
        self._scores = self.scores or Scores.shipped()

    def start(self) -> None:
        view = self.view
        self._role = column_of(view.role)
        self._passed: set[tuple[int, str]] = set()  # chances to come out, by day
        self._estimated: dict[int, int | None] = {}
        self._declared: dict[int, list[int]] = {}  # by day
        self._to_say: list[Statement] = []
        self._dislike = [view.rng.random() for _ in view.board.cast.roles]  # breaks ties, all game alike
        self._thoughts: dict[object, Any] = {}
        self._look()

    def talk(self) -> Statement | Skip | None:
        self._look()
        if self._pose not in REPORTS or self._sums.claims.get(self.view.seat) != self._pose:
            if (claim := self._claim_now()) is not None:
                return Statement(EventKind.CO, COLUMNS[claim])
        elif result := self._fake_result() if self._role >= POSSESSED else self._untold_result():
            return Statement(REPORTS[self._pose], None, *result)
        if not self.view.board.turn:
            self._to_say.clear()
            return SKIP  # hear the morning's claims first
        self._to_say = self._to_say or self._opinions()
        return self._to_say.pop(0) if self._to_say else None

    def vote(self) -> int:
        self._look()
        return self._think("vote", self._suspect)

    def divine(self) -> int:
        self._look()
        return self._divination_target()

    def guard(self) -> int:
        self._look()
        others = self.view.guardable
        for assumed in (self._assumed(SEER), self._assumed(MEDIUM)):
            if assumed is not None and assumed in others:
                return assumed
        ballots = self.view.board.ballots
        voted = ballots[-1].votes.get(self.view.seat) if ballots else None
        cleared = self._sums.reported[0, self._sums.claimants(SEER)].sum(0)
        return self.view.rng.choice(prefer(others, lambda seat: seat != voted, lambda seat: cleared[seat]))

    def attack(self) -> int:
        """One seer claimant and one medium claimant, each tried once, and then the surest villagers."""
        self._look()
        claims, prey = self._sums.claims, self.view.strangers
        village = self._table(WOLF)[:POSSESSED].sum(0)
        tried = {claims.get(target) for target in self.view.targets.values()}
        for claim in (SEER, MEDIUM):
            claimants = [seat for seat in prey if claims.get(seat) == claim and village[seat]]
            if claimants and claim not in tried:
                return self._best(village, claimants)
        return self._best(village, prefer(prey, lambda seat: seat not in claims))

    # What it believes

    def _look(self) -> None:
        """Catch up with the board. A liar poses as what it stands as there, or else as a villager."""
        self._sums = ScoreSums.of(self.view.board, self._scores)
        lies = self._role >= POSSESSED
        self._pose = self._sums.claims.get(self.view.seat, VILLAGER) if lies else self._role

    def _story(self) -> dict[int, Species]:
        """The results that it holds as its own, by target. A liar's are those that it has given."""
        if self._role < POSSESSED:
            return {result.target: result.species for result in self.view.results}
        told = self._told()
        return dict.fromkeys(seats_in(told.whites), Species.HUMAN) | dict.fromkeys(
            seats_in(told.blacks), Species.WEREWOLF
        )

    def _told(self) -> Results:
        seat = self.view.seat
        return self.view.state.results(seat, COLUMNS[self._pose]) if self._pose in REPORTS else Results(seat)

    def _think(self, topic: object, work: Callable[[], T]) -> T:
        """`work()`, done again only after news."""
        state = (self._sums.version, len(self.view.results))
        if self._thoughts.get("state") != state:
            self._thoughts = {"state": state}
        if topic not in self._thoughts:
            self._thoughts[topic] = work()
        thought: T = self._thoughts[topic]
        return thought

    def _table(self, role: int) -> Floats:
        """The one's-self table, [role, player], supposing this role. In disguise it has no fellows."""
        sums, seat = self._sums, self.view.seat
        known = self.view.known if role == self._role else {}
        if role not in REPORTS and role != WOLF and len(known) < 2:  # it knows nothing that others cannot
            return sums.derive(human_tables).chances[:, :, role * sums.seats + seat]

        def work() -> Floats:
            roles = {other: column_of(theirs) for other, theirs in known.items()} | {seat: role}
            return own_table(sums, roles, self._story() if role == self._pose else {})

        return self._think(role, work)

    def _belief(self, role: int) -> Floats:
        """The probabilities to act on."""
        return self._table(role)

    def _assumed(self, claim: int) -> int | None:
        """The assumption-seer or assumption-medium: the likeliest claimant, dead or alive."""
        if claim == self._pose:
            return self.view.seat
        return self._think(("assumed", claim), partial(self._likeliest_claimant, claim))

    def _likeliest_claimant(self, claim: int) -> int | None:
        table = self._table(self._pose)[claim]
        claimants = [seat for seat in self._sums.claimants(claim) if table[seat]]
        if len(claimants) > 1:
            return self._best(self._belief(self._pose)[claim], claimants)
        return claimants[0] if claimants else None

    def _ranked(self, merit: Floats, seats: Iterable[int]) -> list[int]:
        rounded = merit.round(9).tolist()
        return sorted(seats, key=lambda seat: (rounded[seat], self._dislike[seat]), reverse=True)

    def _best(self, merit: Floats, seats: Iterable[int]) -> int:
        return self._ranked(merit, seats)[0]

    # What it decides

    def _votable(self) -> Sequence[int]:
        """The living, but for the assumed seer and medium and those whom a liar must spare."""
        spared = {self._assumed(SEER), self._assumed(MEDIUM)}
        if self._role == POSSESSED:
            spared.update((self._table(POSSESSED)[WOLF] == 1).nonzero()[0].tolist())
        posed = self._table(self._pose)[WOLF]
        friends = {seat for seat in self.view.known if posed[seat] < 1}
        return prefer(self.view.others, lambda seat: seat not in friends, lambda seat: seat not in spared)

    def _suspect(self) -> int:
        return self._best(self._belief(self._pose)[WOLF], self._votable())

    def _divination_target(self) -> int:
        return self._best(self._table(SEER)[WOLF], self._worth_divining())

    def _worth_divining(self) -> Sequence[int]:
        """The undivined, but for rival seers, whom it knows for liars already."""
        return prefer(self._undivined(), lambda seat: self._sums.claims.get(seat) != SEER)

    def _undivined(self) -> Sequence[int]:
        divined = {*self._story(), self.view.state.gerd}
        return prefer(self.view.others, lambda seat: seat not in divined)

    def _fake_target(self) -> int:
        return self.view.rng.choice(self._undivined())

    def _fake_species(self, target: int) -> Species:
        table, wolves = self._table(self._pose), self._sums.dealt[WOLF]
        if self._role == WOLF:
            accused = target in self._ranked(table[WOLF], range(self._sums.seats))[:wolves]
        else:  # a rival, or one whose reports go against its own
            accused = not table[:POSSESSED, target].any()
        return Species.WEREWOLF if accused and table[WOLF, target] else Species.HUMAN

    # What it says

    def _claim_now(self) -> int | None:
        """Draw once a day for each situation in which it could come out."""
        view, sums, timing = self.view, self._sums, self._scores.timing
        day, rules = view.board.day, view.board.cast.rules
        for claim in open_claims(self._role):
            named = partial(
                occasion,
                self._role,
                claim,
                claimants=len(sums.claimants(claim)),
                found_wolf=any(result.species is Species.WEREWOLF for result in view.results),
                fellow_claimed=any(seat in sums.claims for seat in view.known),
            )
            situation = named(first_day=day <= rules.first_vote_day - rules.opening_talk)
            # Some situations hardly ever outlast the first day, and have no chance of their own.
            answer = timing.get(situation) or timing.get(named(first_day=True))
            if answer and self._sums.dealt[claim] and (day, situation) not in self._passed:
                self._passed.add((day, situation))
                if 100 * view.rng.random() < answer.scores[0]:
                    return claim
        return None

    def _untold_result(self) -> tuple[int, Species] | None:
        told = self._told()
        return next((result for result in self._story().items() if told.of(result[0]) is not result[1]), None)

    def _fake_result(self) -> tuple[int, Species] | None:
        """Make up one more result, if its story has fewer than a true seer or medium would have."""
        state, story = self.view.state, self._story()
        if self._pose == MEDIUM:
            target = next((seat for seat in state.executed if seat not in story), None)
        else:
            nights = state.round - (not self.view.board.cast.rules.first_divination)
            target = self._fake_target() if len(story) < nights else None
        return None if target is None or target in story else (target, self._fake_species(target))

    def _opinions(self) -> list[Statement]:
        """Its assumed seer and medium and its vote, where they have changed."""
        board, said = self.view.board, []
        for claim in (SEER, MEDIUM):
            assumed = self._assumed(claim)
            if assumed not in (None, self.view.seat, self._estimated.get(claim)):
                said.append(Statement(EventKind.ESTIMATE, COLUMNS[claim], assumed))
            self._estimated[claim] = assumed
        declared = self._declared.setdefault(board.day, [])
        if board.day >= board.cast.rules.first_vote_day and len(declared) < _DECLARATIONS:
            suspect = self._think("vote", self._suspect)
            if suspect not in declared:
                declared.append(suspect)
                said += [
                    Statement(EventKind.ESTIMATE, Role.WEREWOLF, suspect),
                    Statement(EventKind.WILL_VOTE, target=suspect),
                ]
        return said


def prefer(seats: Sequence[int], *wishes: Callable[[int], object]) -> Sequence[int]:
    """Narrow the seats by each wish in turn, passing over a wish that none meets."""
    for wish in wishes:
        seats = [seat for seat in seats if wish(seat)] or seats
    return seats
