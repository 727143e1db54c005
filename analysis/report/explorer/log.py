"""A village's whole log by day, with what was read in each post marked."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from html import escape, unescape
from itertools import groupby
from operator import attrgetter, itemgetter

from markupsafe import Markup

from jinrolog.analysis.report.explorer.course import Course
from jinrolog.analysis.report.explorer.entries import ROLES, Entry, EntryWriter
from jinrolog.analysis.report.explorer.loading import LoadedVillage, PostRow
from jinrolog.analysis.report.explorer.markup import entries_html, layered, marked_pieces
from jinrolog.analysis.report.explorer.readings import Reading, any_layer
from jinrolog.analysis.report.tables import grouped
from jinrolog.core.records import Channel
from jinrolog.core.replay import days_of, seats_of
from jinrolog.core.sources import source_traits

# A pattern for each sign is much quicker than one for all. るる鯖 cites another day's post as >>3:12.
_REFERENCES = {
    sign: re.compile(sign + r"(\d{1,6})(?:[:：](\d{1,3}))?(?!\d)") for sign in ("&gt;&gt;", "＞＞", "≫")
}
_PUBLIC = Channel.PUBLIC.value


@dataclass(frozen=True, slots=True)
class LogDay:
    """One day's posts. An epilogue tells the roles, so it is hidden with them."""

    day: int
    title: str
    layers: str
    folded: bool
    posts: Markup


class Log:
    """The posts of a village as HTML: `days`, and the `channels` that occur in them."""

    def __init__(self, loaded: LoadedVillage, course: Course, writer: EntryWriter) -> None:
        self._village, self._writer, self._t = loaded.village, writer, writer.t
        self._seats = seats_of(loaded.village)
        played = days_of(loaded.village)
        shown = [said.reading for said in course.said]
        shown += (reading for reading in loaded.readings if reading.event.day not in played)
        self._readings = grouped(shown, attrgetter("event.post_no"))
        self._void = {said.reading for said in course.said if said.void}
        self._due = {due.post_no: due for due in course.due}
        self._counts_by_day = source_traits(loaded.village.source).rules == "live"
        self._is_ruru = loaded.village.source == "ruru"  # whose posts cannot be counted, as ⑮ has no number
        self._numbers = dict(self._numbered(loaded.posts))
        self._cited = {number: post_no for post_no, number in self._numbers.items()}
        self._labels = {one.post_no: one.label for one in loaded.village.post_labels}
        self._links = {
            (one.day, one.post_no, one.speaker, one.words): one.cited_post for one in loaded.village.links
        }
        self._opening = cache(self._post_opening)
        used = set(map(itemgetter(3), loaded.posts))
        self.channels = [channel for channel in Channel if channel in used]
        by_day = groupby(sorted(loaded.posts, key=itemgetter(1)), itemgetter(1))
        self.days = [self._day(day, list(posts), played) for day, posts in by_day]

    def _numbered(self, posts: Sequence[PostRow]) -> Iterator[tuple[int, tuple[int, int]]]:
        """Each public post's day and number as players cite it. Numbers that run on all game have day 0."""
        counts: Counter[int] = Counter()
        for post_no, day, _, _, _ in posts:
            if post_no and self._counts_by_day:
                counts[day] += 1
                yield post_no, (day, counts[day])
            elif post_no:
                yield post_no, (0, post_no)

    def _day(self, day: int, posts: Sequence[PostRow], played: range) -> LogDay:
        before, after = day < played.start, day >= played.stop
        title = (
            self._t("log.prologue") if before else self._t("log.epilogue") if after else self._t("day", n=day)
        )
        hidden = after or all(post[3] != _PUBLIC for post in posts)
        return LogDay(day, title, ROLES if hidden else "", before, Markup("\n".join(map(self._post, posts))))

    def _post(self, post: PostRow) -> str:
        post_no, _, speaker, channel, text = post
        opening = self._opening(speaker, channel)
        if not post_no:
            return f"<article{opening}</header><p>{self._linked(text, post)}</p></article>"
        label = escape(self._labels.get(post_no, "#")) if self._is_ruru else self._numbers[post_no][1]
        start = f'<article id="post-{post_no}"{opening}<a href="#post-{post_no}">{label}</a>'
        if post_no not in self._readings and post_no not in self._due:
            return f"{start}</header><p>{self._linked(text, post)}</p></article>"
        readings = self._readings.get(post_no, [])
        marked = "".join(
            f'<mark class="{match}">{self._linked(piece, post)}</mark>'
            if match
            else self._linked(piece, post)
            for piece, match in marked_pieces(text, [reading.event for reading in readings])
        )
        entries = [self._explained(reading, speaker) for reading in readings]
        if post_no in self._due:
            entries.append(self._writer.due(self._due[post_no], in_table=False))
        footer = (
            f"<footer{layered(any_layer(entry.layers for entry in entries))}>{entries_html(entries)}</footer>"
        )
        return f"{start}</header><p>{marked}</p>{footer}</article>"

    def _post_opening(self, speaker: str, channel: str) -> str:
        """The rest of a post's opening tag, and its header up to the number. The role is drawn by CSS."""
        seat = Markup(' data-seat="{}"').format(self._seats[speaker]) if speaker in self._seats else ""
        role = "".join(
            Markup(' class="{}" data-role="{}"').format(note.style.removeprefix("truth "), note.text)
            for note in self._writer.true_role(speaker)
        )
        name = f"<header><b{role}>{Markup.escape(speaker)}</b>"
        if channel == _PUBLIC:
            return f"{seat}>{name}"
        label = self._t(f"channel.{channel}")
        return f'{seat} data-channel="{channel}"{layered(ROLES)}>{name}<small>{label}</small>'

    def _explained(self, reading: Reading, poster: str) -> Entry:
        """A reading with its rule, and why it was dropped."""
        event, entry = (
            reading.event,
            self._writer.reading(reading, in_table=False, void=reading in self._void),
        )
        notes = list(entry.notes)
        if event.dropped and not reading.corrected:
            notes.append(Entry(self._writer.why_dropped(event.dropped)))
        if event.rule_id and not reading.corrected:
            notes.append(Entry(self._writer.rule(event.rule_id), "rule", "rules"))
        by = "" if event.speaker == poster else f"{self._writer.name(event.speaker)}: "
        return replace(entry, text=by + entry.text, notes=notes)

    def _linked(self, text: str, post: PostRow) -> str:
        """Text as HTML, with each `>>123` that cites a post as a link to it."""
        html = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
        for sign, pattern in _REFERENCES.items():
            if sign in html:
                html = pattern.sub(lambda found: self._link(found, post), html)
        return html

    def _link(self, found: re.Match[str], post: PostRow) -> str:
        (own_no, day, speaker, _, _), (first, second) = post, found.groups()
        if self._is_ruru:
            post_no = self._links.get((day, own_no, speaker, unescape(found[0])))
        elif self._counts_by_day:
            post_no = self._cited.get((int(first), int(second)) if second else (day, int(first)))
        else:
            post_no = self._cited.get((0, int(first)))
        return f'<a href="#post-{post_no}">{found[0]}</a>' if post_no else found[0]
