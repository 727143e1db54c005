"""The claim table in plain words, for the terminal."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from jinrolog.analysis.report.explorer.claim_table import ClaimTable, TableRow
from jinrolog.analysis.report.explorer.course import follow
from jinrolog.analysis.report.explorer.entries import ROLES, Entry, EntryWriter
from jinrolog.analysis.report.explorer.loading import LoadedVillage, load_villages
from jinrolog.analysis.report.wording import Language, Words
from jinrolog.core.store.store import Store

COLUMNS = ["village", "group", "row", "day", "text"]


@dataclass(frozen=True, slots=True)
class TextRow:
    """A row's label, and its entries on each day that has any."""

    label: str
    cells: Mapping[int, Sequence[str]]


@dataclass(frozen=True, slots=True)
class TableText:
    """A claim table's rows by the title of their group. `days` are the names of its columns."""

    village: str
    title: str
    notices: Sequence[str]
    days: Mapping[int, str]
    groups: Mapping[str, Sequence[TextRow]]
    views_title: str  # of the group that has the views
    findings: Sequence[tuple[int, str]]  # by day: why a claim broke, and where a forced win was thrown away
    legend: str

    @property
    def records(self) -> list[dict[str, object]]:
        """A record for each entry, with the keys `COLUMNS`. A finding is in no row."""
        entries = [
            (group, row.label, day, text)
            for group, rows in self.groups.items()
            for row in rows
            for day, texts in row.cells.items()
            for text in texts
        ]
        entries += (("findings", "", *finding) for finding in self.findings)
        return [dict(zip(COLUMNS, (self.village, *entry), strict=True)) for entry in entries]


def claim_table_text(store: Store, village_id: str, lang: Language, *, roles: bool, votes: bool) -> TableText:
    """What a village's page shows in its table, with the switches for `roles` and `votes` on or off."""
    [loaded] = load_villages(store, store.stored_ids([village_id]), {})
    village, t = loaded.village, Words(lang, loaded.village.source)
    table = ClaimTable(loaded, follow(loaded), t)
    switches = [ROLES] * roles + ["votes"] * votes
    facts = [village.id, village.title, t("players", n=len(village.players)), t("days", n=village.last_day)]
    if roles and village.finished:
        facts.append(t(f"won.{village.winner or 'unknown'}"))
    groups = {
        group.title.text: [_row(row, switches) for row in group.rows if _is_shown(row.label, switches)]
        for group in table.groups
        if _is_shown(group.title, switches)
    }
    more = t("village.roles_option") if village.finished and not roles else ""
    return TableText(
        village=village.id,
        title=" · ".join(filter(None, facts)),
        notices=list(_notices(loaded, table.writer, switches)),
        days={day: t("day", n=day) for day in table.days},
        groups=groups,
        views_title=t("views.title"),
        findings=[
            (day, _words(one, switches)) for day, one in table.views.findings if _is_shown(one, switches)
        ],
        legend=(t("village.signs").strip() if groups else t("village.empty")) + (f" {more}" if more else ""),
    )


def _notices(loaded: LoadedVillage, writer: EntryWriter, switches: Collection[str]) -> Iterator[str]:
    t = writer.t
    if loaded.village.problem:
        problem = writer.problem(loaded.village.problem)
        yield t("village.excluded") + problem.text * _is_shown(problem, switches)
    elif not loaded.village.finished:
        yield t("village.unfinished")
    if loaded.language == "unknown":
        yield t("village.unreadable")
    if not loaded.talk_read:
        yield t("village.not_extracted")


def _row(row: TableRow, switches: Collection[str]) -> TextRow:
    cells = {
        day: [_words(entry, switches) for entry in entries if _is_shown(entry, switches)]
        for day, entries in sorted(row.cells.items())
    }
    return TextRow(_words(row.label, switches), {day: texts for day, texts in cells.items() if texts})


def _words(entry: Entry, switches: Collection[str]) -> str:
    notes = [note.text.strip("()") for note in entry.notes if _is_shown(note, switches)]
    return f"{entry.text} ({', '.join(notes)})" if notes else entry.text


def _is_shown(entry: Entry, switches: Collection[str]) -> bool:
    return not entry.layers or any(layer in switches for layer in entry.layers.split())
