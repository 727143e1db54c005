"""Why the words of one post did or did not become events."""

from collections.abc import Sequence
from dataclasses import dataclass

from jinrolog.core.characters import CHARACTERS
from jinrolog.core.errors import UsageError
from jinrolog.core.records import Channel, Event, Post, Village
from jinrolog.core.support.files import StrPath
from jinrolog.extractors.pipeline import events_from
from jinrolog.extractors.public import public_view
from jinrolog.extractors.text.dialects import dialect_named, dialect_of_talk, language_of, rules_of
from jinrolog.extractors.text.line_reader import LineReader
from jinrolog.extractors.text.lines import Line, read_line, tidy
from jinrolog.extractors.text.matcher import Match, find_matches, read_lines
from jinrolog.extractors.text.mood import doubt
from jinrolog.extractors.text.names import Names
from jinrolog.patterns import Rule, RuleKind, Strength, load_rules
from jinrolog.patterns.languages import JAPANESE
from jinrolog.patterns.rule import EVIDENCE_KINDS

SAMPLE_NAMES = ("Ada", "Ben", "Cleo", "Dev", "Eli")
_SOME_SPEAKER = "the speaker"
_SEATS = tuple(f"Agent[{seat:02}]" for seat in range(1, 16))


@dataclass(frozen=True, slots=True)
class ExplainedMatch:
    """What one rule read in some words, and what became of it."""

    rule: Rule
    words: str
    reading: tuple[str, ...]  # whichever of claimant, role, target and species the rule found
    outcome: str


@dataclass(frozen=True, slots=True)
class Explanation:
    """One post, the names and matches found in it, and its events with the dropped candidates."""

    post: Post
    names: tuple[tuple[str, str], ...]  # the words, and the player they name
    findings: tuple[ExplainedMatch, ...]
    events: tuple[Event, ...]


def explain_post(
    village: Village, post_no: int, *, filters: str = "all", rules: Sequence[StrPath] = ()
) -> Explanation:
    """The names, matches and events of public post number `post_no` of `village`, and what became of each.

    The whole village is extracted for it, and nothing is stored. `filters` and `rules` are as in `extract`.
    """
    public = public_view(village)
    lines = read_lines(public)
    line = next((line for line in lines if line.post.post_no == post_no), None)
    if line is None:
        numbers = [post.post_no for post in public.posts]
        read = f"choose one from {numbers[0]} to {numbers[-1]}" if numbers else "it has none"
        raise UsageError(f"post {post_no} is not among the posts of the days played in {village.id}; {read}.")
    matches = find_matches(lines, rules_of(public.dialect, load_rules(*rules)))
    events = tuple(
        event for event in events_from(public, lines, matches, filters) if event.post_no == post_no
    )
    return _explanation(line, [(m, _outcome(m, events)) for m in matches if m.line is line], events)


def explain_sentence(text: str, *, rules: Sequence[StrPath] = (), dialect: str | None = None) -> Explanation:
    """What the rules read in the sentence `text`, and how it is meant. With no village, no filter runs.

    Agent[01] to Agent[15] serve as names, with the BBS's characters in Japanese, and with Ada, Ben, Cleo, Dev
    and Eli in other languages. `rules` is as in `extract`. `dialect` is "bbs", "live", "prose" or a language
    such as "en". By default the words decide: Japanese is "bbs", unless it has a circle after a name or an
    `@name`.

    >>> found = explain_sentence("ヤコブは人狼ですか？").findings[0]
    >>> found.reading, found.outcome
    (('農夫 ヤコブ', 'werewolf'), 'doubted: a question')
    """
    post = Post(None, 0, _SOME_SPEAKER, Channel.PUBLIC, text)
    if dialect is None:
        language = language_of([text]) or JAPANESE
        dialect = dialect_of_talk([text], bbs_cast=True) if language == JAPANESE else language
    chosen = dialect_named(dialect)
    if chosen.language == JAPANESE:
        line = read_line(post, *tidy(text), Names(CHARACTERS + _SEATS))
    else:
        [line] = LineReader(SAMPLE_NAMES + _SEATS, chosen.language).read([post])
    matches = find_matches([line], rules_of(chosen, load_rules(*rules)))
    return _explanation(line, [(match, _outcome(match, None)) for match in matches], ())


def _explanation(line: Line, outcomes: Sequence[tuple[Match, str]], events: tuple[Event, ...]) -> Explanation:
    names = tuple(dict.fromkeys((line.plain[start:end], player) for start, end, player in line.mentions))
    findings = tuple(
        ExplainedMatch(
            match.rule,
            line.post.text[slice(*match.span)],
            tuple(str(part) for part in (match.claimant, match.role, match.target, match.species) if part),
            outcome,
        )
        for match, outcome in outcomes
    )
    return Explanation(line.post, names, findings, events)


def _outcome(match: Match, events: Sequence[Event] | None) -> str:
    rule = match.rule
    for event in events or ():
        same_words = (event.rule_id, event.span_start, event.span_end) == (rule.id, *match.span)
        if same_words and match.target in (None, event.target) and match.role in (None, event.role):
            return f"dropped: {event.dropped}" if event.dropped else f"kept as {event.kind}"
    if rule.kind is RuleKind.VETO:
        return f"cancels the {', '.join(sorted(rule.blocks))} matches that it overlaps"
    if (reason := doubt(match)) and (match.veto or not rule.any_mood):
        return f"doubted: {reason}"
    if rule.kind in EVIDENCE_KINDS:
        return "evidence for the filters"
    if events is None:
        return (
            "a hint, which needs support"
            if rule.strength is Strength.WEAK and not rule.kind.is_own
            else "an assertion"
        )
    start, end = match.span
    if any((event.span_start or 0) < end and start < (event.span_end or 0) for event in events):
        return "another rule reads these words"
    return "too little supports it"
