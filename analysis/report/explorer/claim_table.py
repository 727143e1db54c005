"""The table that players draw by hand: claimants down the side, days across the top."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter, itemgetter

from jinrolog.analysis.report.explorer.course import Course, Said
from jinrolog.analysis.report.explorer.entries import CALLS, ROLES, Entry, EntryWriter
from jinrolog.analysis.report.explorer.loading import LoadedVillage
from jinrolog.analysis.report.explorer.readings import any_layer
from jinrolog.analysis.report.explorer.views import Views
from jinrolog.analysis.report.tables import grouped
from jinrolog.analysis.report.wording import Words
from jinrolog.core.records import Action, ActionKind, Basis, EventKind, Fate
from jinrolog.core.replay import days_of
from jinrolog.core.roles import Role

_FIRST_ROLES = (Role.SEER, Role.MEDIUM, Role.BODYGUARD, Role.FREEMASON)
_ROLE_ORDER = list(dict.fromkeys((*_FIRST_ROLES, *Role, None)))
_OF_CLAIMANTS = (
    EventKind.CO, EventKind.RETRACT_CO, EventKind.DIVINED, EventKind.IDENTIFIED, EventKind.RETRACT_RESULT,
    EventKind.GUARDED,
)  # fmt: skip
_DEATHS = (Fate.EXECUTED, Fate.ATTACKED, Fate.SUDDEN, Fate.CURSED, Fate.UNKNOWN)
_NIGHT = (ActionKind.DIVINE, ActionKind.GUARD, ActionKind.ATTACK)
_LONGEST_HINT = 200


@dataclass(frozen=True, slots=True)
class TableRow:
    """One claimant, voter or kind of death, with entries by day. `died` is a claimant's last day."""

    label: Entry
    cells: Mapping[int, Sequence[Entry]]
    died: int | None = None


@dataclass(frozen=True, slots=True)
class RowGroup:
    """Rows under a title, such as all who claim seer."""

    title: Entry
    rows: Sequence[TableRow]


class ClaimTable:
    """A village's claims, results, calls, deaths and recorded actions, in `groups` of rows over `days`."""

    def __init__(self, loaded: LoadedVillage, course: Course, t: Words) -> None:
        self._village, self._course, self._t = loaded.village, course, t
        self.writer = EntryWriter(loaded.village, t)
        quoted = {said.reading.event.post_no for said in course.said} - {None}
        self._texts = {post[0]: post[4] for post in loaded.posts if post[0] in quoted}
        self.days = days_of(loaded.village)
        self.views = Views(loaded, course.public, self.writer)
        self.death_rows = list(self._death_rows())
        recorded = grouped(
            (action for action in loaded.village.actions if action.basis is Basis.RECORDED),
            attrgetter("kind"),
        )
        self.has_votes = ActionKind.VOTE in recorded
        groups = [
            *self._claim_groups(),
            _group(t("village.course"), [*self._call_rows(), *self.death_rows]),
            _group(t("views.title"), self._view_rows()),
            _group(t("village.own_kinds"), self._own_rows()),
            _group(t("village.night"), self._night_rows(recorded), ROLES),
            _group(t("village.votes"), self._vote_rows(recorded.get(ActionKind.VOTE, ())), "votes"),
        ]
        self.groups = [group for group in groups if group.rows]

    def death(self, player: str) -> Entry | None:
        """How a player died, if they did."""
        death = self._course.deaths.get(player)
        if death is None:
            return None
        cause = self._t(f"fate.{death.fate}")
        return Entry(f"† {cause}", "death", self._spoiler(death.day), notes=self._true_cause(player))

    def _true_cause(self, player: str) -> list[Entry]:
        """A note of the cause that the true roles give, where the public talk gives another or none."""
        true = self._course.true_deaths.get(player)
        if true is None or true.fate in (Fate.UNKNOWN, self._course.deaths[player].fate):
            return []
        return [Entry(f"({self._t(f'fate.{true.fate}')})", layers=ROLES)]

    def _spoiler(self, day: int) -> str:
        """The last day's deaths give the roles away: a game that ends on an execution has found a wolf."""
        return ROLES if self._village.finished and day >= self._village.last_day else ""

    def _claim_groups(self) -> Iterator[RowGroup]:
        placed = sorted(self._claim_entries(), key=lambda one: bool(one[3].layers))  # real claimants first
        by_role = grouped(placed, itemgetter(0))
        for role in sorted(by_role, key=_ROLE_ORDER.index):
            title = (
                self._t("village.claims", role=self._t(f"role.{role}"))
                if role
                else self._t("village.no_claim")
            )
            speakers = grouped(by_role[role], itemgetter(1))
            yield _group(
                title, [self._claimant(name, [one[2:] for one in own]) for name, own in speakers.items()]
            )

    def _claim_entries(self) -> Iterator[tuple[Role | None, str, int, Entry]]:
        """Each entry with its row (a role and a speaker) and its day."""
        for said in sorted(self._course.said, key=_claim_before_results):
            event = said.reading.event
            if event.kind in _OF_CLAIMANTS:
                yield said.role, event.speaker, event.day, self._entry(said)
            if said.left:
                slide = self._t("village.slide", role=self._t(f"role.{said.role}"))
                yield said.left, event.speaker, event.day, Entry(slide, "retract_co", "", event.post_no)
        for (name, role), (day, mark) in self.views.broken.items():
            yield role, name, day, mark
        for due in self._course.due:
            yield due.role, due.speaker, due.day, self.writer.due(due, in_table=True)

    def _claimant(self, name: str, entries: Sequence[tuple[int, Entry]]) -> TableRow:
        layers = any_layer(entry.layers for _, entry in entries)
        label = Entry(self.writer.name(name), layers=layers, notes=self.writer.true_role(name))
        if death := self.death(name):
            died = self._course.deaths[name].day
            return TableRow(label, _by_day([*entries, (died, death)]), died)
        return TableRow(label, _by_day(entries))

    def _entry(self, said: Said) -> Entry:
        event = said.reading.event
        text = self._texts.get(event.post_no)
        words = text[event.span_start : event.span_end] if text and event.span_end else ""
        entry = self.writer.reading(said.reading, in_table=True, void=said.void, hint=words[:_LONGEST_HINT])
        return entry if text is not None else replace(entry, post_no=None)

    def _call_rows(self) -> Iterator[TableRow]:
        for kind in CALLS:
            calls = [said for said in self._course.said if said.reading.event.kind is kind]
            if entries := [(said.reading.event.day, self._entry(said)) for said in calls]:
                yield _row(self._t(f"village.{kind}"), entries)

    def _view_rows(self) -> Iterator[TableRow]:
        if self.views.outright:
            yield TableRow(Entry(self._t("views.outright")), self.views.outright)
        for name, cells in self.views.by_claimant.items():
            yield TableRow(Entry(self._t("views.of", name=self.writer.name(name))), cells)

    def _own_rows(self) -> Iterator[TableRow]:
        own = (said for said in self._course.said if said.reading.event.kind.is_own)
        for kind, found in sorted(grouped(own, attrgetter("reading.event.kind")).items()):
            yield _row(kind, [(said.reading.event.day, self._entry(said)) for said in found])

    def _death_rows(self) -> Iterator[TableRow]:
        for fate in _DEATHS:
            entries = [
                (death.day, self._player(name, self._spoiler(death.day), *self._true_cause(name)))
                for name, death in self._course.deaths.items()
                if death.fate is fate
            ]
            if entries:
                yield _row(self._t(f"fate.{fate}").capitalize(), entries)

    def _night_rows(self, recorded: Mapping[ActionKind, Sequence[Action]]) -> Iterator[TableRow]:
        for kind in _NIGHT:
            # The pack has one row. Of seers and bodyguards, each has their own if there are several.
            actors = grouped(
                recorded.get(kind, ()), lambda one: one.kind is not ActionKind.ATTACK and one.actor
            )
            for actor, actions in actors.items():
                by = [Entry(self.writer.name(actor))] if actor and len(actors) > 1 else []
                cells = _by_day((action.day, self._player(action.target)) for action in actions)
                yield TableRow(Entry(self._t(f"night.{kind}"), notes=by), cells)

    def _vote_rows(self, votes: Sequence[Action]) -> Iterator[TableRow]:
        by_voter = grouped(votes, attrgetter("actor"))
        for player in self._village.players:
            if own := by_voter.get(player.name):
                yield TableRow(
                    self._player(player.name), _by_day((vote.day, self._vote(vote)) for vote in own)
                )

    def _vote(self, vote: Action) -> Entry:
        name = self.writer.name(vote.target)
        return (
            Entry(f"↻ {name}", hint=self._t("village.revote", n=vote.revote)) if vote.revote else Entry(name)
        )

    def _player(self, name: str, layers: str = "", *notes: Entry) -> Entry:
        return Entry(self.writer.name(name), layers=layers, notes=[*self.writer.true_role(name), *notes])


def _claim_before_results(said: Said) -> tuple[int, int, bool]:
    event = said.reading.event
    return event.day, event.post_no or 0, event.target is not None


def _by_day(entries: Iterable[tuple[int, Entry]]) -> dict[int, list[Entry]]:
    return {day: [entry for _, entry in own] for day, own in grouped(entries, itemgetter(0)).items()}


def _row(label: str, entries: Sequence[tuple[int, Entry]]) -> TableRow:
    return TableRow(Entry(label, layers=any_layer(entry.layers for _, entry in entries)), _by_day(entries))


def _group(title: str, rows: Iterable[TableRow], layers: str = "") -> RowGroup:
    listed = list(rows)
    return RowGroup(Entry(title, layers=layers or any_layer(row.label.layers for row in listed)), listed)
