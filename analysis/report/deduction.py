"""How often a false claim breaks, and what villages do with a forced win."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from jinrolog.analysis.logic.measuring import DayRecord, day_records
from jinrolog.analysis.report.tables import RateRow, RateTable, ReportQuestion
from jinrolog.analysis.report.wording import Words
from jinrolog.core.errors import InputError
from jinrolog.core.records import Village
from jinrolog.core.roles import Side
from jinrolog.core.store.store import Store
from jinrolog.core.support.intervals import Rate

QUICK_BUDGET = 3_000
"""The steps that the report and the pages give each search for a forced win, a fraction of a second."""

_MOST_GAMES = 500
_GAMES = """
SELECT village FROM games
WHERE population = ? AND talk_read AND village NOT IN (SELECT village FROM players WHERE role IS NULL)
ORDER BY md5(village) LIMIT ?
"""


def deduction(store: Store, population: str, t: Words) -> Iterator[ReportQuestion]:
    """The question, if the reasoner can follow any game of a population. Of very many it takes a sample."""
    ids = sorted(village for (village,) in store.rows(_GAMES, [population, _MOST_GAMES]))
    outcomes: dict[str, list[bool]] = {}
    for village in store.villages(ids, posts=False):
        with suppress(InputError):  # the engine does not know its cast
            for name, happened in _outcomes(village, day_records(village, budget=QUICK_BUDGET)):
                outcomes.setdefault(name, []).append(happened)
    rates = {name: Rate(sum(own), len(own)) for name, own in outcomes.items()}

    def table(title: str, *names: str) -> RateTable:
        return RateTable(t(title), [RateRow(t(f"logic.{one}"), rates[one]) for one in names if one in rates])

    if rates:
        told = (t(f"logic.answer_{one}", rate=rates[one]) for one in ("alive", "had", "kept") if one in rates)
        tables = [
            table("logic.claims", "broke", "alive", "true_broke"),
            table("logic.wins", "had", "kept", "won_kept", "won_threw", "undecided"),
        ]
        note = t("logic.counted", n=rates["had"].total)
        yield ReportQuestion("logic", "".join(told), [one for one in tables if one.lines], note=note)


def _outcomes(village: Village, days: Sequence[DayRecord]) -> Iterator[tuple[str, bool]]:
    """Each question that a game or one of its fakes bears on, with the answer."""
    for player in village.players:
        if any(player.name in day.fakes for day in days):
            broken_on = [day.day for day in days if player.name in day.broken_fakes]
            yield "broke", bool(broken_on)
            yield "alive", any(day <= player.last_day for day in broken_on)
    yield "true_broke", any(day.broken_true for day in days)
    yield "undecided", any(day.winning_executions is None for day in days)
    yield "had", any(day.had_win for day in days)
    if any(day.took_win or day.threw_win for day in days):
        threw = any(day.threw_win for day in days)
        yield "kept", not threw
        yield "won_threw" if threw else "won_kept", village.winner is Side.VILLAGE
