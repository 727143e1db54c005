"""The questions on the discussion: who suspects whom, and who is believed. Each rate stands beside chance."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from operator import attrgetter

from jinrolog.analysis.report.tables import RateRow, RateTable, ReportQuestion, Row, Share, grouped
from jinrolog.analysis.report.wording import Words
from jinrolog.analysis.statistics import Question

DISCUSSION: tuple[Question, ...] = ("sparing", "suspicions", "believed_seers", "attack_motives")

_FEWEST_VILLAGES = 5  # that an interval can be resampled from
_ORDER = (
    "werewolf", "village", "suspicion", "trust", "request", "declared_vote", "ballot",
    "most_trusted", "trusted", "suspected", "suspects_a_werewolf", "suspects_only_humans",
)  # fmt: skip


def discussion(found: Mapping[Question, Sequence[Row]], t: Words) -> Iterator[ReportQuestion]:
    """The questions that one population's rows can answer."""
    note = t("discussion.note") + t("leanings.accuracy") * t.site.free_talk
    for question, answer in zip(DISCUSSION, (_sparing, _suspicions, _believed, _motives), strict=True):
        if rows := [row for row in found[question] if row.villages >= _FEWEST_VILLAGES]:
            sentences, tables = answer(rows, t)
            yield ReportQuestion(question, "".join(sentences) or t("discussion.little"), tables, note=note)


def _sparing(rows: Sequence[Row], t: Words) -> tuple[list[str], list[RateTable]]:
    rows = sorted(rows, key=lambda row: (_ORDER.index(row.speakers), _ORDER.index(row.act)))
    told = [
        row for row in rows if row.speakers == "werewolf" and row.act in ("suspicion", "request", "ballot")
    ]
    tables = [
        _table(t(f"sparing.{side}"), own, lambda row: t(f"sparing.{row.act}"), t)
        for side, own in grouped(rows, attrgetter("speakers")).items()
    ]
    usual = {row.act: t("sparing.usual", rate=row.rate) for row in rows if row.speakers == "village"}
    return [
        _sentence(t(f"sparing.answer_{row.act}"), row, t) + usual.get(row.act, "") for row in told
    ], tables


def _suspicions(rows: Sequence[Row], t: Words) -> tuple[list[str], list[RateTable]]:
    sentences, tables = [], []
    for among, own in grouped(rows, attrgetter("among")).items():
        days = t("plus").join(str(row.day) for row in own if row.excess_low > 0)
        key = "suspicions.better" if days else "suspicions.no_better"
        sentences.append(t(key, among=t(f"suspicions.among_{among}"), days=days))
        tables.append(_table(t(f"suspicions.{among}"), own, lambda row: t("day", n=row.day), t))
    return sentences, tables


def _believed(rows: Sequence[Row], t: Words) -> tuple[list[str], list[RateTable]]:
    by_role = grouped(rows, attrgetter("role"))
    tables = [
        _table(t(f"believed_seers.{role}"), by_role[role], lambda row: t("day", n=row.day), t)
        for role in ("seer", "werewolf", "possessed", "other")
        if role in by_role
    ]
    return [_sentence(t("believed_seers.answer", n=row.day), row, t) for row in by_role["seer"][:2]], tables


def _motives(rows: Sequence[Row], t: Words) -> tuple[list[str], list[RateTable]]:
    rows = sorted(rows, key=lambda row: _ORDER.index(row.kind))
    told = [row for row in rows if row.kind in ("most_trusted", "suspects_a_werewolf")]
    table = _table(t("attack_motives.table"), rows, lambda row: t(f"attack_motives.{row.kind}"), t)
    return [_sentence(t(f"attack_motives.answer_{row.kind}"), row, t) for row in told], [table]


def _table(title: str, rows: Sequence[Row], label: Callable[[Row], str], t: Words) -> RateTable:
    return RateTable(
        title, [RateRow(label(row), _share(row), mark=row.chance) for row in rows], t("target.mark")
    )


def _sentence(what: str, row: Row, t: Words) -> str:
    """A rate is above or below chance only if the whole interval of the difference is."""
    side = "above" if row.excess_low > 0 else "below" if row.excess_high < 0 else "near"
    return t(f"discussion.{side}", what=what, rate=_share(row), chance=row.chance)


def _share(row: Row) -> Share:
    return Share(row.count, row.total, row.rate, (row.low, row.high))
