"""A person's seat at the table: which moves are open, and what the person may see."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from random import Random
from typing import TypeAlias, TypeVar

from jinrolog.core.errors import UsageError
from jinrolog.core.support.files import StrPath
from jinrolog.sim.onuw.agent import PLANNERS, Strategy
from jinrolog.sim.onuw.game import OneNightGame, VoteOutcome
from jinrolog.sim.onuw.night import Card, Night, Observation, choices
from jinrolog.sim.onuw.scenarios import FOR_PEOPLE, deal, parse_name
from jinrolog.sim.onuw.speech import Speech, StatedFact, others, questions, statements
from jinrolog.sim.onuw.survey import COUNTS, RATINGS, SCALE, SurveyResponse, add_response
from jinrolog.sim.studies.batches import game_rng

T = TypeVar("T")
Form: TypeAlias = Mapping[str, Sequence[str]]

PERSON = 0
SURPRISE = "surprise"


class Phase(StrEnum):
    """Where a game stands. Each phase has a page of the same name."""

    START = "start"
    NIGHT = "night"
    DAY = "day"
    VOTE = "vote"
    END = "end"


@dataclass(frozen=True, slots=True)
class PersonsView:
    """All that the pages get before the vote is in. It holds no card that the person has not seen."""

    dealt: Card
    seen: Observation | None
    """`None` until the night is over."""
    talk: tuple[Speech, ...]


@dataclass(slots=True)
class PersonsGame:
    """One game with a person in it."""

    scenario: str
    strategy: Strategy
    blind: bool
    night: Night
    witness: int
    """The agent whose statements the survey asks about."""
    rng: Random
    game: OneNightGame | None = None
    outcome: VoteOutcome | None = None
    surveyed: bool = False

    @property
    def testimony(self) -> list[StatedFact]:
        """What the witness stated."""
        return [said for said in self.game.heard if said.speaker == self.witness] if self.game else []


class PlaySession:
    """One game after another. Each move must bring the token of the page that offered it."""

    def __init__(self, survey: StrPath, seed: int, commitment: float) -> None:
        self.survey = survey
        self.match: PersonsGame | None = None
        self.token = secrets.token_urlsafe()
        self._seed = seed
        self._commitment = commitment
        self._played = 0

    @property
    def phase(self) -> Phase:
        """Which page is due."""
        if self.match is None:
            return Phase.START
        if self.match.game is None:
            return Phase.NIGHT
        if self.match.outcome:
            return Phase.END
        return Phase.DAY if self.match.game.turns_left else Phase.VOTE

    @property
    def view(self) -> PersonsView | None:
        """What the person knows of the game in hand."""
        if self.match is None:
            return None
        night, game = self.match.night, self.match.game
        if game is None:
            return PersonsView(night.dealt[PERSON], None, ())
        return PersonsView(night.dealt[PERSON], night.observation(PERSON), tuple(game.talk))

    def submit(self, form: Form) -> None:
        """Make the move in `form`. One from an outdated page, such as a second click, is dropped."""
        if _field(form, "token") != self.token:
            return
        move, match = _field(form, "move"), self.match
        if match is None:
            self._start(_field(form, "scenario"), _field(form, "strategy"))
        elif move == "leave":
            self.match = None
        elif match.game is None:
            self._act(match, form)
        else:
            self._play(match, match.game, move, form)
        self.token = secrets.token_urlsafe()

    def _start(self, scenario: str, strategy: str) -> None:
        scenario = parse_name("scenario", scenario, FOR_PEOPLE)
        strategy = parse_name("strategy", strategy, [SURPRISE, *PLANNERS])
        rng = game_rng(self._seed, self._played)
        self._played += 1
        night = Night.at_random(deal(FOR_PEOPLE[scenario], rng), rng)
        chosen = rng.choice(PLANNERS) if strategy == SURPRISE else Strategy(strategy)
        self.match = PersonsGame(
            scenario, chosen, strategy == SURPRISE, night, rng.choice(others(PERSON)), rng
        )

    def _act(self, match: PersonsGame, form: Form) -> None:
        act = _pick(form, "act", choices(match.night.dealt[PERSON], PERSON))
        match.night = match.night.with_act(PERSON, act)
        strategies = dict.fromkeys(others(PERSON), match.strategy)
        match.game = OneNightGame(match.night, strategies, match.rng, self._commitment)

    def _play(self, match: PersonsGame, game: OneNightGame, move: str, form: Form) -> None:
        match self.phase, move:
            case Phase.DAY, "say":
                game.say(_pick(form, "statement", statements(PERSON)))
            case Phase.DAY, "ask":
                game.say(_pick(form, "question", questions(PERSON)))
            case Phase.DAY, "pass":
                game.say(None)
            case Phase.VOTE, "vote":
                match.outcome = game.vote({PERSON: _pick(form, "target", others(PERSON))})
            case Phase.END, "survey" if not match.surveyed:
                add_response(self.survey, self._response(match, form))
                match.surveyed = True
            case _:
                raise UsageError(f"'{move}' is not a move that you can make now.")
        game.let_agents_speak()

    def _response(self, match: PersonsGame, form: Form) -> SurveyResponse:
        shown = len(match.testimony)
        answers = {name: _pick(form, name, list(SCALE)) if name in form else None for name in RATINGS}
        for name in COUNTS:
            ticked = {_pick({name: [tick]}, name, range(shown + 1)) for tick in form.get(name, ())}
            answers[name] = len(ticked - {shown}) if ticked else None  # the last box is "none of them"
        return SurveyResponse(
            game=secrets.token_hex(8),
            strategy=match.strategy.value,
            blind=match.blind,
            commitment=self._commitment,
            scenario=match.scenario,
            statements=shown,
            comment=_field(form, "comment").strip(),
            **answers,
        )


def _field(form: Form, name: str) -> str:
    return next(iter(form.get(name, ())), "")


def _pick(form: Form, name: str, options: Sequence[T]) -> T:
    """The option whose number the form gives."""
    try:
        return {str(number): option for number, option in enumerate(options)}[_field(form, name)]
    except KeyError:
        raise UsageError(f"choose one of the options that the page offers for '{name}'.") from None
