"""Running the rulebook over a village's talk."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain, islice
from time import process_time
from typing import TypeAlias

import regex

from jinrolog.core.errors import InputError
from jinrolog.core.records import Event, EventKind, Post
from jinrolog.core.roles import Role, Species
from jinrolog.extractors.public import PublicVillage
from jinrolog.extractors.text.line_reader import LineReader
from jinrolog.extractors.text.lines import Line, mark_names, tidy_each
from jinrolog.extractors.text.literal_index import candidate_lines
from jinrolog.extractors.text.names import Names
from jinrolog.extractors.text.nicknames import learn_nicknames
from jinrolog.patterns.rule import Dialect, Rule, RuleKind

_SECONDS_A_VILLAGE, _SECONDS_A_POST = 1.0, 0.001  # of CPU time, for each rule
_MATCHES_A_POST = 40  # for each rule
_TRIED_LATER = {RuleKind.GUARDED: 1, RuleKind.VETO: 2}
_ROLE_GROUPS = {f"role_{role}": role for role in Role}
_SPECIES_GROUPS = {f"species_{species}": species for species in Species}


@dataclass(frozen=True, slots=True, eq=False)
class Match:
    """One reading of some words by one rule. `start` and `end` are offsets in `line.text`.

    A pattern that captures several names or roles gives a match for each.
    """

    rule: Rule
    line: Line
    order: int  # the post's place in the village's public talk
    start: int
    end: int
    role: Role | None = None
    target: str | None = None
    species: Species | None = None
    claimant: str | None = None  # whose result is acknowledged
    veto: str | None = None  # the id of a veto rule that covers these words

    @property
    def post(self) -> Post:
        """The post that matched."""
        return self.line.post

    @property
    def span(self) -> tuple[int, int]:
        """Where the words stand in the original post."""
        return self.line.in_post(*self.line.with_brackets(self.start, self.end))

    def event(self, kind: EventKind, dropped: str | None = None) -> Event:
        """The match as an event of its speaker, or as a dropped candidate if a reason is given."""
        post, about_a_role = self.post, kind in (EventKind.CO, EventKind.DENY_CO, EventKind.RETRACT_CO)
        role, target, species = (self.role, None, None) if about_a_role else (None, self.target, self.species)
        role = self.role if kind is EventKind.ESTIMATE else role
        start, end = self.span
        return Event(
            post.day,
            post.post_no,
            post.speaker,
            kind,
            role,
            target,
            species,
            self.rule.id,
            start,
            end,
            dropped,
        )


LineChoice: TypeAlias = Callable[[Rule, Mapping[RuleKind, Sequence[Match]]], Set[int] | None]


def read_lines(village: PublicVillage) -> list[Line]:
    """A line for each of the village's posts, with the nicknames that its players coin marked as names."""
    if village.dialect is not Dialect.BBS:
        return LineReader(village.lived_until, village.dialect.language).read(village.posts)
    tidied = tidy_each([post.text for post in village.posts])
    names = Names(village.lived_until)
    if learnt := learn_nicknames(village, [plain for plain, _ in tidied], names):
        names = Names(village.lived_until, learnt)
    return mark_names(village.posts, tidied, names)


def find_matches(
    lines: Sequence[Line], rules: Sequence[Rule], *, indexed: bool = True, useful: LineChoice | None = None
) -> list[Match]:
    """All matches of `rules` in `lines`, vetoes included, in the order of the talk.

    `indexed=False` tries every rule on every line, which finds the same far more slowly. `useful` narrows
    the lines on which each rule is tried, as `useful_lines.UsefulLines` does.
    """
    texts = [line.text for line in lines]
    everywhere = [range(len(lines))] * len(rules)
    candidates = candidate_lines(texts, [rule.need for rule in rules]) if indexed else everywhere
    work = [(rule, orders) for rule, orders in zip(rules, candidates, strict=True) if orders]
    by_rule: dict[Rule, list[Match]] = {rule: [] for rule, _ in work}
    by_kind: dict[RuleKind, list[Match]] = defaultdict(list)
    for rule, orders in sorted(work, key=lambda each: _TRIED_LATER.get(each[0].kind, 0)):
        if useful and (chosen := useful(rule, by_kind)) is not None:
            orders = [order for order in orders if order in chosen]
        for order, found in _search(rule, texts, orders) if rule.bundled else _timed(rule, lines, orders):
            by_rule[rule] += _readings(rule, lines[order], order, found)
        by_kind[rule.kind] += by_rule[rule]
    by_line: dict[int, list[Match]] = defaultdict(list)
    for match in chain.from_iterable(by_rule.values()):
        by_line[match.order].append(match)
    return [match for order in sorted(by_line) for match in _with_vetoes(by_line[order])]


def _search(
    rule: Rule, texts: Sequence[str], orders: Iterable[int]
) -> Iterator[tuple[int, regex.Match[str]]]:
    """A bundled rule's matches in the texts at `orders`. Most of those hold none."""
    search = rule.compiled.search
    for order in orders:
        found, count = search(texts[order], None, None, False), 0  # keywords cost a third more
        while found and count < _MATCHES_A_POST:
            yield order, found
            start, end = found.span()
            found, count = search(texts[order], max(end, start + 1), None, False), count + 1


def _timed(
    rule: Rule, lines: Sequence[Line], orders: Iterable[int]
) -> Iterator[tuple[int, regex.Match[str]]]:
    """The same for a user's rule, which is stopped if it runs away. The clock is slow to read."""
    deadline = process_time() + _SECONDS_A_VILLAGE + _SECONDS_A_POST * len(lines)
    for order in orders:
        timeout = max(deadline - process_time(), 0)
        try:
            every = rule.compiled.finditer(lines[order].text, concurrent=False, timeout=timeout)
            for found in islice(every, _MATCHES_A_POST):
                yield order, found
        except (TimeoutError, MemoryError) as error:
            raise InputError(
                rule.source,
                f"rule {rule.id} ran away on a post that begins {lines[order].post.text[:20]!r}; "
                "bound its repeats, as in .{0,20}, and do not nest them.",
            ) from error


def _readings(rule: Rule, line: Line, order: int, found: regex.Match[str]) -> list[Match]:
    """A match for each role, target and claimant that a pattern has captured.

    Targets are paired with verdicts in turn if they are as many. Otherwise the first verdict holds for all.
    """
    roles: list[Role | None] = []
    verdicts: list[tuple[int, Species]] = []
    players: dict[str, list[str | None]] = {}
    for group, spans in zip(_groups(rule), found.allspans()[1:], strict=True):
        if not spans or not group:
            continue
        if group in _SPECIES_GROUPS:
            verdicts += [(start, _SPECIES_GROUPS[group]) for start, _ in spans]
        elif group in _ROLE_GROUPS:
            roles.append(_ROLE_GROUPS[group])
        else:
            players[group] = [name for span in spans for name in line.players(*span)]
    species: list[Species | None] = [each for _, each in sorted(verdicts)] or [rule.species]
    targets = players.get("target") or [None]
    if len(species) != len(targets):
        species = species[:1] * len(targets)
    return [
        Match(rule, line, order, *found.span(), role, target, verdict, claimant)
        for role in roles or [rule.role]
        for target, verdict in zip(targets, species, strict=True)
        for claimant in players.get("claimant") or [None]
    ]


@lru_cache(maxsize=4096)
def _groups(rule: Rule) -> list[str | None]:
    """The name of each group of a rule's pattern, from group 1 on."""
    names = {number: name for name, number in rule.compiled.groupindex.items()}
    return [names.get(number) for number in range(1, rule.compiled.groups + 1)]


def _with_vetoes(matches: list[Match]) -> Iterator[Match]:
    """Sort one line's matches, and note on each the first veto that overlaps it."""
    matches.sort(key=lambda match: (match.start, -match.rule.strength))
    vetoes = [match for match in matches if match.rule.kind is RuleKind.VETO]
    for match in matches:
        for veto in vetoes:
            if veto.start < match.end and match.start < veto.end and match.rule.kind in veto.rule.blocks:
                yield replace(match, veto=veto.rule.id)
                break
        else:
            yield match
