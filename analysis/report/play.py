"""The players' questions, each with its answer in a sentence and the tables behind it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import TypeAlias

from jinrolog.analysis.estimation.role_words import role_words
from jinrolog.analysis.report.deduction import deduction
from jinrolog.analysis.report.discussion import DISCUSSION, discussion
from jinrolog.analysis.report.tables import (
    Cell,
    Grid,
    GridRow,
    RateRow,
    RateTable,
    ReportQuestion,
    Row,
    grouped,
    population_name,
    population_words,
    rate_of,
    rows,
)
from jinrolog.analysis.report.wording import Words
from jinrolog.analysis.statistics import Question, statistic
from jinrolog.core.records import Fate
from jinrolog.core.roles import Role, Side
from jinrolog.core.store.store import Store
from jinrolog.core.support.intervals import Rate

_Found: TypeAlias = Mapping[Question, Sequence[Row]]

_QUESTIONS: tuple[Question, ...] = (
    "win_rate", "winners", "win_rate_by_size", "win_rate_by_cast", "win_rate_by_land",
    "win_rate_by_formation", "win_rate_by_lineup", "formations", "behind_formations", "claim_days", "targets",
    "known_targets", "night_outcomes", "ballots", "revotes", "fates", "dummy_roles", *DISCUSSION,
)  # fmt: skip
_GIFTED: tuple[str, ...] = (Role.SEER, Role.MEDIUM, Role.BODYGUARD, Role.FREEMASON)
_FATES = (Fate.SURVIVED, Fate.EXECUTED, Fate.ATTACKED, Fate.SUDDEN, Fate.CURSED, Fate.UNKNOWN)
_FEWEST_NIGHTS = 10


@dataclass(frozen=True, slots=True)
class Play:
    """How one population plays, in the words `t` of its site. `formation` is the commonest one."""

    corpus: Row
    name: str
    t: Words
    win_rate: Rate | None
    formation: RateRow | None
    topics: Sequence[ReportQuestion]


def plays(store: Store, t: Words, *, synthetic: bool) -> list[Play]:
    """The answers for each population in the store, people first."""
    found = {one: grouped(rows(statistic(store, one)), attrgetter("population")) for one in _QUESTIONS}
    corpora = rows(statistic(store, "corpus"))
    names = {corpus.population: population_name(corpus.population, t) for corpus in corpora}
    if sum(population_words(population, t).site.people for population in names) > 1:
        names["people"] = t("population.bbs")  # the live sites' players are people too
    return [
        _play(
            store,
            corpus,
            {one: found[one].get(corpus.population, []) for one in _QUESTIONS},
            t("population.synthetic") if synthetic else names[corpus.population],
            t,
        )
        for corpus in corpora
    ]


def _play(store: Store, corpus: Row, found: _Found, name: str, words: Words) -> Play:
    t = population_words(corpus.population, words)
    formations = _formations(found, t)
    always = [_wins(found, t), formations, _claims(found["claim_days"], t), _targets("attack", found, t)]
    if_known = [_targets("guard", found, t), _targets("divine", found, t), _votes(found, t), _fates(found, t)]
    talk = [_talk(rows(role_words(store, corpus.population)), t)] if t.site.free_talk else []
    reasoned = [*deduction(store, corpus.population, t), *discussion(found, t)]
    return Play(
        corpus=corpus,
        name=name,
        t=t,
        win_rate=next(map(rate_of, found["win_rate"]), None),
        formation=formations.tables[0].lines[0] if formations.tables else None,
        topics=[*always, *(topic for topic in if_known if topic.answer), *reasoned, *talk],
    )


def _wins(found: _Found, t: Words) -> ReportQuestion:
    if not found["win_rate"]:
        return ReportQuestion("wins")
    overall = rate_of(found["win_rate"][0])

    def line(row: Row, label: str, aside: str = "") -> RateRow:
        return RateRow(label, rate_of(row), aside, overall.value)

    lands = [line(row, t.agent(row.land) if row.land else t("unknown")) for row in found["win_rate_by_land"]]
    sizes = sorted(found["win_rate_by_size"], key=attrgetter("total"), reverse=True)
    by = {
        "by_formation": [line(row, row.formation) for row in found["win_rate_by_formation"]],
        "by_lineup": [line(row, *_lineup(row, t)) for row in found["win_rate_by_lineup"]],
        "by_land" if t.site.people else "by_contest": lands if t.site.rules != "live" else [],
        "by_size": [line(row, t("players", n=row.size)) for row in sizes],
        "by_cast": [line(row, *_cast(row.cast, t)) for row in found["win_rate_by_cast"]],
    }
    tables = [RateTable(t(f"wins.{key}"), lines, t("wins.mark")) for key, lines in by.items() if lines]
    answer, winners = t("wins.answer", rate=overall), {row.winner: rate_of(row) for row in found["winners"]}
    if set(winners) - {Side.VILLAGE, Side.WEREWOLF}:
        tables.insert(
            0,
            RateTable(t("wins.winners"), [RateRow(t(f"won.{side}"), rate) for side, rate in winners.items()]),
        )
    if Side.DRAW in winners:
        answer += t("wins.answer_draws", rate=winners[Side.DRAW])
    return ReportQuestion("wins", answer, tables)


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


def _formations(found: _Found, t: Words) -> ReportQuestion:
    def line(row: Row) -> RateRow:
        label, aside = _lineup(row, t)
        return RateRow(label, rate_of(row), aside)

    shares = [RateRow(row.formation, rate_of(row)) for row in found["formations"]]
    if not shares:
        return ReportQuestion("formations")
    behind = {
        formation: RateTable(t("formations.behind", formation=formation), [line(row) for row in own])
        for formation, own in grouped(found["behind_formations"], attrgetter("formation")).items()
    }
    answer = t("formations.answer", formation=shares[0].label, rate=shares[0].rate)
    if shares[0].label in behind:
        usual = behind[shares[0].label].lines[0]
        answer += t("formations.answer_behind", lineup=usual.label, rate=usual.rate)
    return ReportQuestion("formations", answer, [RateTable(t("formations.table"), shares), *behind.values()])


def _claims(claim_days: Sequence[Row], t: Words) -> ReportQuestion:
    """A row for each true role and claim, over four days, later and never. The gifted's true claims lead."""
    if not claim_days:
        return ReportQuestion("claims")
    found = grouped(claim_days, attrgetter("role", "claimed"))
    rates = {pair: [rate_of(row) for row in days] for pair, days in found.items()}
    ever = {pair: Rate(never.total - never.hits, never.total) for pair, (*_, never) in rates.items()}
    places = {(role, role): place for place, role in enumerate(_GIFTED)}
    days = [int(row.day) for row in claim_days[:4]]
    grid_rows = [
        GridRow(
            t(f"role.{role}").capitalize(),
            [Cell.of_rate(rate, "heat") for rate in rates[role, claimed][:-1]]
            + [Cell.of_rate(rates[role, claimed][-1])],
            t("claims.truly" if role == claimed else "claims.falsely", role=t(f"role.{claimed}")),
        )
        for role, claimed in sorted(rates, key=lambda pair: (places.get(pair, len(places)), -ever[pair].hits))
    ]
    heads = [*(t("day", n=day) for day in days), t("claims.later"), t("claims.never")]
    answer = "".join(
        t(f"claims.answer_{role}", day=days[0], rate=rates[role, role][0])
        for role in (Role.SEER, Role.FREEMASON)
        if (role, role) in rates
    )
    if (Role.WEREWOLF, Role.SEER) in ever:
        answer += t("claims.answer_fake", rate=ever[Role.WEREWOLF, Role.SEER])
    grid = Grid(t("claims.table"), t("claims.who"), heads, grid_rows)
    return ReportQuestion("claims", answer or t("claims.answer_other"), grid=grid)


def _targets(action: str, found: _Found, t: Words) -> ReportQuestion:
    """The answer names the kind of player whose whole interval lies furthest above chance."""
    own = {
        one: [row for row in found[one] if row.action == action]
        for one in ("targets", "known_targets", "night_outcomes")
    }
    lines = [RateRow(t(f"target.{row.target}"), rate_of(row), mark=row.chance) for row in own["targets"]]
    if not lines:
        return ReportQuestion(action)
    leads = {one: one.rate.ci95[0] - (one.mark or 0) for one in lines if one.rate.total >= _FEWEST_NIGHTS}
    answer = t("target.no_favourite")
    if max(leads.values(), default=0) > 0:
        top = max(leads, key=leads.__getitem__)
        answer = t(f"{action}.answer", target=top.label, rate=top.rate, chance=top.mark)
    tables = [RateTable(t(f"{action}.table"), lines, t("target.mark"))]
    if outcomes := [RateRow(t(f"outcome.{row.outcome}"), rate_of(row)) for row in own["night_outcomes"]]:
        tables.append(RateTable(t(f"{action}.outcomes"), outcomes))
    known = rate_of(own["known_targets"][0])
    note = t(f"{action}.counted", n=known.total)
    if known.hits < known.total:
        note += t("target.left_out", known=known.hits, rest=known.total - known.hits)
    return ReportQuestion(
        action, answer, tables, note=note + (t(f"{action}.from_talk") if t.site.rules == "bbs" else "")
    )


def _votes(found: _Found, t: Words) -> ReportQuestion:
    if not found["ballots"]:
        return ReportQuestion("votes")
    hits = [RateRow(t(f"role.{row.role}"), rate_of(row), mark=row.chance) for row in found["ballots"]]
    revotes = [
        RateRow(t("votes.revotes", n=row.revotes) if row.revotes else t("votes.no_revote"), rate_of(row))
        for row in found["revotes"]
    ]
    tied = Rate(sum(row.count for row in found["revotes"] if row.revotes), found["revotes"][0].total)
    answer = "".join(
        t("votes.answer", rate=rate_of(row), chance=row.chance)
        for row in found["ballots"]
        if row.role == Role.VILLAGER
    )
    tables = [RateTable(t("votes.table"), hits, t("target.mark")), RateTable(t("votes.ties"), revotes)]
    return ReportQuestion("votes", answer + t("votes.answer_ties", rate=tied), tables)


def _fates(found: _Found, t: Words) -> ReportQuestion:
    by_role = grouped(found["fates"], attrgetter("role"))
    if Role.WEREWOLF not in by_role:
        return ReportQuestion("fates")
    counts = {(row.role, row.fate): row.count for row in found["fates"]}
    fates = [fate for fate in _FATES if any(row.fate == fate for row in found["fates"])]

    def rate(role: Role, fate: Fate) -> Rate:
        return Rate(counts.get((role, fate), 0), by_role[role][0].total)

    grid = Grid(
        t("fates.table"),
        t("claims.who"),
        [t("fates.unknown" if fate is Fate.UNKNOWN else f"fate.{fate}").capitalize() for fate in fates],
        [
            GridRow(
                t(f"role.{role}").capitalize(), [Cell.of_rate(rate(role, fate), "heat") for fate in fates]
            )
            for role in Role
            if role in by_role
        ],
    )
    answer, tables = t("fates.answer", rate=rate(Role.WEREWOLF, Fate.EXECUTED)), []
    dummies = {row.role: rate_of(row) for row in found["dummy_roles"]}
    if gifted := [rate for role, rate in dummies.items() if role != Role.VILLAGER]:
        answer += t("fates.answer_dummy", rate=Rate(sum(rate.hits for rate in gifted), gifted[0].total))
        tables = [
            RateTable(t("fates.dummy"), [RateRow(t(f"role.{role}"), rate) for role, rate in dummies.items()])
        ]
    return ReportQuestion("fates", answer, tables, grid)


def _talk(words: Sequence[Row], t: Words) -> ReportQuestion:
    """The words that mark each role, the werewolves' first. The answer quotes the clearest one."""
    by_role = grouped(words, attrgetter("role"))
    roles = [role for role in dict.fromkeys((Role.WEREWOLF, *Role)) if role in by_role]
    if not roles:
        return ReportQuestion("talk")
    tables = [
        RateTable(
            t("talk.table", role=t(f"role.{role}")),
            [
                RateRow(row.word, Rate(int(row.users), int(row.players)), mark=row.expected_rate)
                for row in by_role[role]
            ],
            t("talk.mark"),
        )
        for role in roles
    ]
    top = tables[0].lines[0]
    answer = t("talk.answer", role=t(f"role.{roles[0]}"), word=top.label, rate=top.rate, expected=top.mark)
    return ReportQuestion("talk", answer, tables)
