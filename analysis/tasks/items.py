"""The items of one village, each with its answer and with what chance, the reasoner and our models say."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import prod

import numpy as np

from jinrolog.analysis.estimation.estimate import onlooker_chances
from jinrolog.analysis.estimation.exclusions import possible_worlds
from jinrolog.analysis.estimation.facts import Facts
from jinrolog.analysis.estimation.pack_chances import attack_chances
from jinrolog.analysis.estimation.stored_games import daily_facts
from jinrolog.analysis.logic.weighing import WeightedWorlds
from jinrolog.analysis.model.board_features import BOARD_FEATURES, PLAYER_FEATURES
from jinrolog.analysis.model.chooser_features import CHOOSER_FEATURES, HIDDEN
from jinrolog.analysis.model.contents import Term
from jinrolog.analysis.model.snapshot import Chooser, Snapshot
from jinrolog.analysis.tasks.record import SHORT_TOKENS, full_record, short_record, tokens_in
from jinrolog.core.dealt_roles import dealt_roles
from jinrolog.core.public_events import Death
from jinrolog.core.records import EventKind, Fate, Village
from jinrolog.core.replay import days_of, events_and_leanings, first_talk_day, opening_state
from jinrolog.core.roles import Role
from jinrolog.core.state import seats_in
from jinrolog.extractors.public import Reader, as_of

NONE_OF_THEM = "none of them"
_TELL_THE_EXECUTION = (EventKind.CALL_EXECUTE, EventKind.WILL_VOTE, EventKind.DECIDE_EXECUTE)


@dataclass(frozen=True)
class Item:
    """One question at one moment. `baselines` has by name a chance for each option, or None."""

    id: str
    village: str
    day: int
    question: str
    prompt: str
    options: list[str]
    record: str
    short_record: str
    answer: list[str]
    baselines: dict[str, list[float] | None]


def items_of(
    village: Village, days: Sequence[int], read: Reader, execution_terms: Sequence[Term] | None
) -> Iterator[Item]:
    """The items of these days. `execution_terms` are those of an action model that never saw the village."""
    roles = [player.role for player in village.players]
    fates = [(player.fate, player.last_day) for player in village.players]
    for day in (day for day in days if day in days_of(village)):
        if (Fate.EXECUTED, day) in fates:
            noon = _Moment(_before_any_wish(village, day), dealt_roles(village), read)
            yield noon.execution(fates.index((Fate.EXECUTED, day)), execution_terms)
        evening = _Moment(as_of(village, day), dealt_roles(village), read)
        yield from evening.roles(roles)


def _before_any_wish(village: Village, day: int) -> Village:
    """The village until the day's first wish, declared vote or call, be it one that a filter dropped.

    Where the log does not record an execution, it is inferred from these and from the next day's talk.
    An item that held any of them would hold its own answer.
    """
    seen = as_of(village, day)
    telling = (one.post_no for one in seen.events if one.day == day and one.kind in _TELL_THE_EXECUTION)
    first = min(filter(None, telling), default=np.inf)
    return replace(
        seen,
        posts=tuple(post for post in seen.posts if (post.post_no or 0) < first),
        opinions=tuple(opinion for opinion in seen.opinions if (opinion.post_no or 0) < first),
    )


class _Moment:
    """All that was public at one moment. It is handed no true role, and `seen` holds nothing later."""

    def __init__(self, seen: Village, cast: list[Role], read: Reader) -> None:
        self._seen, self._cast = replace(seen, events=tuple(read(seen))), cast
        *_, self._facts = daily_facts(self._seen, cast)
        self._living = [seat for seat in self._facts.state.alive if seat != self._facts.dummy]
        self._by_chance = [{role: count / len(cast) for role, count in self._facts.cast.items()}] * len(cast)
        by_rules, by_conventions = possible_worlds(self._facts)
        worlds, alike = by_conventions or by_rules, [dict.fromkeys(cast, 1.0)] * len(cast)
        self._reasoned = WeightedWorlds(worlds, alike).chances() if worlds else self._by_chance

    def roles(self, truth: Sequence[Role | None]) -> Iterator[Item]:
        """Who the werewolves are, and for a contested seer or medium, which claimant is true."""
        estimated = onlooker_chances(self._seen, self._cast, self._facts.day, lambda seen: seen.events)
        methods = {"chance": self._by_chance, "reasoner": self._reasoned, "model": estimated}
        yield self._item(
            "werewolves",
            "Which of the living players are werewolves?",
            self._names(self._living),
            self._names([seat for seat in self._living if truth[seat] is Role.WEREWOLF]),
            {
                name: [own[seat].get(Role.WEREWOLF, 0) for seat in self._living]
                for name, own in methods.items()
            },
        )
        for role in (Role.SEER, Role.MEDIUM):
            claimants = seats_in(self._facts.state.claimants(role))
            if len(claimants) > 1 and self._cast.count(role) == 1:
                said = {name: [own[seat].get(role, 0) for seat in claimants] for name, own in methods.items()}
                said["chance"] = [1 / len(claimants)] * len(claimants)
                yield self._item(
                    "claimant",
                    f"Which of those who claim to be the {role}, dead or alive, is the true one?",
                    [*self._names(claimants), NONE_OF_THEM],
                    self._names([seat for seat in claimants if truth[seat] is role]) or [NONE_OF_THEM],
                    {name: [*own, max(1 - sum(own), 0)] for name, own in said.items()},
                    role,
                )

    def execution(self, executed: int, terms: Sequence[Term] | None) -> Item:
        """Who is executed today. The reasoner goes by each player's share of worlds as a werewolf."""
        weights = {
            "chance": [1.0] * len(self._living),
            "reasoner": [self._reasoned[seat].get(Role.WEREWOLF, 0) + 1e-9 for seat in self._living],
            "model": _execution_weights(self._seen, self._facts, self._living, terms) if terms else None,
        }
        shares = {name: own and [one / sum(own) for one in own] for name, own in weights.items()}
        asked = "The day's talk is not over. Who will be executed today?"
        return self._item("execution", asked, self._names(self._living), self._names([executed]), shares)

    def _names(self, seats: Sequence[int]) -> list[str]:
        return [self._seen.players[seat].name for seat in seats]

    def _item(
        self,
        question: str,
        asked: str,
        options: list[str],
        answer: list[str],
        baselines: Mapping[str, list[float] | None],
        role: Role | None = None,
    ) -> Item:
        seen, state = self._seen, self._facts.state
        prompt = f"It is day {state.day}. {asked} The options are: {', '.join(options)}."
        return Item(
            f"{seen.id}-day{state.day}-{role or question}",
            seen.id,
            state.day,
            question,
            prompt,
            options,
            full_record(seen, state),
            short_record(seen, state, SHORT_TOKENS - tokens_in(f"\n\n{prompt}")),
            answer,
            {name: own and [round(float(one), 5) for one in own] for name, own in baselines.items()},
        )


def _execution_weights(seen: Village, facts: Facts, seats: list[int], terms: Sequence[Term]) -> list[float]:
    """The action model's weight for each seat. A death of unknown cause is given its likelier one."""
    state, attacked = opening_state(seen, facts.state.roles), attack_chances(facts)
    for event in events_and_leanings(seen):
        if isinstance(event, Death) and event.fate is Fate.UNKNOWN:
            state.apply(event._replace(fate=Fate.ATTACKED if attacked[event.seat] >= 0.5 else Fate.EXECUTED))
        else:
            state.apply(event)
    now, weights = Snapshot(state, first_talk_day(seen)), []
    of_chooser = {name: one for name, one in CHOOSER_FEATURES["execute"].items() if name not in HIDDEN}
    for seat in seats:
        values = {name: feature(now) for name, feature in BOARD_FEATURES.items()}
        values |= {name: feature(now, seat) for name, feature in PLAYER_FEATURES.items()}
        values |= {name: feature(now, Chooser(), seat) for name, feature in of_chooser.items()}
        cells = (term.cells.get(tuple(str(values[name]) for name in term.features)) for term in terms)
        weights.append(prod((cell.weight for cell in cells if cell), start=1.0))
    return weights
