"""The report's section on what the database holds, and what it leaves out."""

from collections.abc import Sequence
from dataclasses import dataclass

from jinrolog.analysis.report.play import Play
from jinrolog.analysis.report.tables import Cell, Grid, GridRow, rows
from jinrolog.analysis.report.wording import Words
from jinrolog.analysis.statistics import statistic
from jinrolog.core.store.store import Store

_COUNTS = ("villages", "decided", "talk_read", "posts", "claims", "results", "deaths", "deaths_with_cause")
_MOST_MESSAGES = 500
_LONGEST_MESSAGE = 400


@dataclass(frozen=True, slots=True)
class Corpus:
    """Counts by population, the excluded villages, and the first of `message_count` unknown messages."""

    counts: Grid
    excluded: Grid
    messages: Grid
    message_count: int


def corpus(store: Store, plays: Sequence[Play], t: Words) -> Corpus:
    """The tables of a store whose populations are `plays`."""
    counts = [
        GridRow(t(f"corpus.{name}"), [Cell.of_count(getattr(play.corpus, name)) for play in plays])
        for name in (*_COUNTS, *["corrections"] * any(play.corpus.corrections for play in plays))
    ]
    excluded = [
        GridRow(row.village, [Cell.of_text(t.translate("problem", row.reason))])
        for row in rows(statistic(store, "excluded"))
    ]
    unknown = rows(statistic(store, "unknown_messages"))
    messages = [
        GridRow(
            row.village,
            [Cell.of_text(row.text[:_LONGEST_MESSAGE] + "…" * (len(row.text) > _LONGEST_MESSAGE))],
            f"{t('day', n=row.day)} · {t('corpus.times', n=row.times)}",
        )
        for row in unknown[:_MOST_MESSAGES]
    ]
    return Corpus(
        Grid(t("corpus.counts"), t("csv.label"), [play.name for play in plays], counts),
        Grid(t("corpus.reasons"), t("explorer.village"), [t("corpus.reason")], excluded),
        Grid(t("corpus.first_places"), t("explorer.village"), [t("corpus.message")], messages),
        len(unknown),
    )
