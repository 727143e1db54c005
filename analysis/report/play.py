"""The players' questions, each with its answer in a sentence and the tables behind it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter

from jinrolog.analysis.report.tables import Line, RateTable, Row, grouped, population_name, rate_of, rows
from jinrolog.analysis.report.wording import Words
from jinrolog.analysis.statistics import Question, statistic
from jinrolog.core.intervals import Rate
from jinrolog.core.roles import Role
from jinrolog.core.store import Store

_QUESTIONS: tuple[Question, ...] = (
    "win_rate", "win_rate_by_size", "win_rate_by_cast", "win_rate_by_land", "win_rate_by_formation",
    "win_rate_by_lineup", "formations", "behind_formations", "claim_days", "attacks",
)  # fmt: skip
_GIFTED: tuple[str, ...] = (Role.SEER, Role.MEDIUM, Role.BODYGUARD, Role.FREEMASON)
_FEWEST_NIGHTS = 10


@dataclass(frozen=True, slots=True)
class Timing:
    """When a role makes one claim: the rates for days 1 to 4, later and never."""

    role: str
    claimed: str
    rates: Sequence[Rate]

    @property
    def ever(self) -> Rate:
        """How often the claim is made at all."""
        never = self.rates[-1]
        return Rate(never.total - never.hits, never.total)


@dataclass(frozen=True, slots=True)
class Play:
    """How one population plays. `answers` has a sentence for each question that its games can answer."""

    corpus: Row
    name: str
    win_rate: Rate | None
    wins: Sequence[RateTable]
    formations: RateTable
    lineups: Sequence[RateTable]
    timings: Sequence[Timing]
    attacks: RateTable
    answers: Mapping[str, str]


def plays(store: Store, t: Words, *, synthetic: bool) -> list[Play]:
    """The answers for each population in the store, people first."""
    found = {one: grouped(rows(statistic(store, one)), attrgetter("population")) for one in _QUESTIONS}
    return [
        _play(corpus, {one: found[one].get(corpus.population, []) for one in _QUESTIONS}, t, synthetic)
        for corpus in rows(statistic(store, "corpus"))
    ]


def _play(corpus: Row, found: Mapping[Question, Sequence[Row]], t: Words, synthetic: bool) -> Play:
    win_rate = next(map(rate_of, found["win_rate"]), None)
    formations = [Line(row.formation, rate_of(row)) for row in found["formations"]]
    lineups = _lineups(found["behind_formations"], t)
    timings = _timings(found["claim_days"])
    attacks = [Line(t(f"victim.{row.victim}"), rate_of(row), mark=row.chance) for row in found["attacks"]]
    answers = {
        "wins": t("wins.answer", rate=win_rate) if win_rate else "",
        "formations": _formation_answer(formations, lineups, t),
        "claims": _claim_answer(timings, t),
        "attacks": _attack_answer(attacks, t),
    }
    return Play(
        corpus=corpus,
        name=t("population.synthetic") if synthetic else population_name(corpus.population, t),
        win_rate=win_rate,
        wins=_wins(found, win_rate.value, corpus.population, t) if win_rate else (),
        formations=RateTable(t("formations.table"), formations),
        lineups=list(lineups.values()),
        timings=timings,
        attacks=RateTable(t("attacks.table"), attacks),
        answers=answers,
    )


def _wins(
    found: Mapping[Question, Sequence[Row]], overall: float, population: str, t: Words
) -> list[RateTable]:
    def line(row: Row, label: str, aside: str = "") -> Line[Rate]:
        return Line(label, rate_of(row), aside, overall)

    tables = {
        "by_formation": [line(row, row.formation) for row in found["win_rate_by_formation"]],
        "by_lineup": [line(row, *_lineup(row, t)) for row in found["win_rate_by_lineup"]],
        "by_land" if population == "people" else "by_contest": [
            line(row, row.land or t("unknown")) for row in found["win_rate_by_land"]
        ],
        "by_size": [line(row, t("players", n=row.size)) for row in found["win_rate_by_size"]],
        "by_cast": [line(row, *_cast(row.cast, t)) for row in found["win_rate_by_cast"]],
    }
    return [RateTable(t(f"wins.{key}"), lines) for key, lines in tables.items() if lines]


def _cast(cast: str, t: Words) -> tuple[str, str]:
    """A cast's size, and its roles."""
    counts = {role: int(count) for role, count in (part.split("=") for part in cast.split(","))}
    roles = (t(f"dealt.{role}", n=n).replace(" ", "\N{NO-BREAK SPACE}") for role, n in counts.items())
    return t("players", n=sum(counts.values())), t("plus").join(roles)


def _lineup(row: Row, t: Words) -> tuple[str, str]:
    """Who is behind the claims, as players write it and in words."""
    sides = (row.seers, row.mediums)
    spelt = (t("plus").join(t(f"lineup.{mark}") for mark in side) or t("nobody") for side in sides)
    return "-".join(side or "0" for side in sides), " / ".join(spelt)


def _lineups(behind: Sequence[Row], t: Words) -> dict[str, RateTable]:
    def line(row: Row) -> Line[Rate]:
        label, aside = _lineup(row, t)
        return Line(label, rate_of(row), aside)

    return {
        formation: RateTable(t("formations.behind", formation=formation), [line(row) for row in found])
        for formation, found in grouped(behind, attrgetter("formation")).items()
    }


def _timings(claim_days: Sequence[Row]) -> list[Timing]:
    """The true claims of the village's gifted first, then the rest by how common they are."""
    timings = [
        Timing(role, claimed, [rate_of(row) for row in days])
        for (role, claimed), days in grouped(claim_days, attrgetter("role", "claimed")).items()
    ]
    places = {(role, role): place for place, role in enumerate(_GIFTED)}
    return sorted(timings, key=lambda one: (places.get((one.role, one.claimed), len(places)), -one.ever.hits))


def _formation_answer(formations: Sequence[Line[Rate]], lineups: Mapping[str, RateTable], t: Words) -> str:
    if not formations:
        return ""
    top = formations[0]
    answer = t("formations.answer", formation=top.label, rate=top.rate)
    if top.label in lineups:
        usual = lineups[top.label].lines[0]
        answer += t("formations.answer_behind", lineup=usual.label, rate=usual.rate)
    return answer


def _claim_answer(timings: Sequence[Timing], t: Words) -> str:
    sentences = [
        t("claims.answer_true", role=t.name("role", one.role), rate=one.rates[0])
        for one in timings
        if one.role == one.claimed == Role.SEER
    ] + [
        t("claims.answer_fake", claimed=t.name("role", one.claimed), rate=one.ever)
        for one in timings
        if (one.role, one.claimed) == (Role.WEREWOLF, Role.SEER)
    ]
    return "".join(sentences) or (t("claims.answer_other") if timings else "")


def _attack_answer(attacks: Sequence[Line[Rate]], t: Words) -> str:
    """Name the kind of player whose whole interval lies furthest above chance."""
    if not attacks:
        return ""
    leads = {
        line: line.rate.ci95[0] - (line.mark or 0) for line in attacks if line.rate.total >= _FEWEST_NIGHTS
    }
    if max(leads.values(), default=0) <= 0:
        return t("attacks.answer_none")
    top = max(leads, key=leads.__getitem__)
    return t("attacks.answer", victim=top.label, rate=top.rate, chance=top.mark)
