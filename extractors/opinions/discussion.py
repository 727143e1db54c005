"""Reading opinions and addresses. Each post is read alone, so no later post has any bearing on it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

import numpy as np

from jinrolog.core.records import Address, Opinion, OpinionForm, Post, Village
from jinrolog.core.roles import Side
from jinrolog.extractors.opinions.lists import listed_opinions
from jinrolog.extractors.opinions.scales import places_in_scales
from jinrolog.extractors.opinions.scorer import Numbers, scored_opinions, shipped_weights
from jinrolog.extractors.opinions.tokens import OpinionSpan, Tokens
from jinrolog.extractors.public import PublicVillage, public_view
from jinrolog.extractors.text.dialects import rules_of
from jinrolog.extractors.text.free_names import FreeNames
from jinrolog.extractors.text.lines import Line, NameFinder, mark_names, tidy_each
from jinrolog.extractors.text.matcher import find_matches
from jinrolog.extractors.text.mood import Mood, doubt, mood_of
from jinrolog.extractors.text.names import MentionTable, Names
from jinrolog.extractors.text.plain_names import PlainNames
from jinrolog.patterns import RuleKind, Strength, load_rules
from jinrolog.patterns.folding import code_points
from jinrolog.patterns.languages import JAPANESE
from jinrolog.patterns.rule import Dialect

Tidied: TypeAlias = Sequence[tuple[str, list[int]]]

_RESULTS = (RuleKind.RESULT, RuleKind.DIVINED, RuleKind.IDENTIFIED)
_NOT_MEANT = (Mood.QUESTION, Mood.SUPPOSITION, Mood.JOKE)
_LEAN_BY_RULE = 0.9
_ENDING = re.compile("[ぁ-ん]{1,6}")  # a token may be only the stem of the last word


class DiscussionReader:
    """Reads the posts of one cast. It knows no nickname that the village coins, as those take hindsight.

    Japanese is read by the fitted scorer, and grey scales and lists by their shape. Outside the BBS, and in
    every other language, the rules of the kind `estimate` count too.
    `weights` take the place of the scorer's own.
    """

    def __init__(self, cast: Iterable[str], dialect: Dialect, weights: Numbers | None = None) -> None:
        self._dialect, self._weights = dialect, weights
        self.names: NameFinder
        if dialect.language != JAPANESE:
            self.names = PlainNames(cast, dialect.language)
        else:
            self.names = Names(cast) if dialect is Dialect.BBS else FreeNames(cast).names

    def read(self, posts: Sequence[Post], tidied: Tidied) -> tuple[list[Opinion], list[Address]]:
        """The opinions and addresses in `posts`, given what `tidy_each` made of their texts."""
        texts = [plain for plain, _ in tidied]
        mentions = self.names.find_each(texts, [post.speaker for post in posts])
        if mentions.by_speaker.all():
            return [], []
        readings: list[OpinionSpan] = []  # of two on one player in one post, the later counts
        if self._dialect.language == JAPANESE:
            tokens = Tokens(texts, mentions)
            weights = shipped_weights(self._dialect) if self._weights is None else self._weights
            readings += self._meant(scored_opinions(tokens, weights), texts)
            readings += [*listed_opinions(tokens), *places_in_scales(tokens)]
        if self._dialect is not Dialect.BBS:
            readings += self._by_rules(mark_names(posts, tidied, self.names, self._dialect.language))
        last = {(reading.post, reading.player): reading for reading in readings}
        kept = sorted((each for each in last.values() if each.lean), key=lambda each: (each.post, each.start))
        opinions = [_opinion(each, posts[each.post], tidied[each.post][1]) for each in kept]
        return opinions, _addresses(posts, tidied, mentions)

    def _meant(self, scored: Iterable[OpinionSpan], texts: Sequence[str]) -> Iterable[OpinionSpan]:
        """Outside the BBS the scorer has had few labels. So MeCab checks the mood."""
        if self._dialect is Dialect.BBS:
            return scored
        return (each for each in scored if mood_of(texts[each.post], each.start, each.end) not in _NOT_MEANT)

    def _by_rules(self, lines: Sequence[Line]) -> Iterator[OpinionSpan]:
        """The estimates that the rules find, and a lean of 0 for the target of each result.

        "Ben is a werewolf" may be either. It is a result in a post that claims a role or speaks of divining.
        """
        kinds = (RuleKind.ESTIMATE, RuleKind.VETO, RuleKind.CO, *_RESULTS)
        rules = [rule for rule in rules_of(self._dialect, load_rules()) if rule.kind in kinds]
        matches = [match for match in find_matches(lines, rules) if not doubt(match)]
        firm = [match for match in matches if match.rule.strength > Strength.WEAK]
        reports = {match.order for match in firm if match.rule.kind in (RuleKind.CO, *_RESULTS[1:])}
        results = [match for match in firm if match.rule.kind in _RESULTS]
        estimates = [match for match in matches if match.rule.kind is RuleKind.ESTIMATE]
        estimates.sort(key=lambda match: match.rule.strength)
        for match in (*results, *estimates, *(result for result in results if result.order in reports)):
            lean = 0.0
            if match.rule.kind is RuleKind.ESTIMATE and match.role:
                lean = -_LEAN_BY_RULE if match.role.side is Side.VILLAGE else _LEAN_BY_RULE
            if match.target and match.target != match.post.speaker:
                span = match.line.in_plain(match.start), match.line.in_plain(match.end)
                yield OpinionSpan(match.order, match.target, lean, OpinionForm.PROSE, *span)


def find_opinions(village: Village) -> list[Opinion]:
    """The opinions in the public talk of one `village`, in order. Nothing is stored.

    >>> from jinrolog.core import Channel, Player, Post, Village
    >>> players = tuple(Player(name, None, 2) for name in ("農夫 ヤコブ", "村娘 パメラ", "少年 ペーター"))
    >>> post = Post(1, 2, "農夫 ヤコブ", Channel.PUBLIC, "【▼年】パメラは白いと思う。ペーターが一番怪しい。")
    >>> for opinion in find_opinions(Village("G9001", "csv", None, 2, 2, players, (post,))):
    ...     print(opinion.target, "suspected" if opinion.lean > 0 else "trusted", opinion.words)
    村娘 パメラ trusted パメラは白いと思う
    少年 ペーター suspected ペーターが一番怪しい
    """
    public = public_view(village)
    return _read(public, tidy_each([post.text for post in public.posts], public.dialect.language))[0]


def read_discussion(village: PublicVillage, lines: Sequence[Line]) -> tuple[list[Opinion], list[Address]]:
    """The opinions and addresses of a village whose posts have been made into `lines`."""
    return _read(village, [(line.plain, line.removed) for line in lines])


def _read(village: PublicVillage, tidied: Tidied) -> tuple[list[Opinion], list[Address]]:
    opinions, addresses = DiscussionReader(village.lived_until, village.dialect).read(village.posts, tidied)
    return [each for each in opinions if village.alive(each.target, each.day)], addresses


def _opinion(reading: OpinionSpan, post: Post, removed: Sequence[int]) -> Opinion:
    """`removed` holds the offsets of what tidying took out of the post."""
    start, end = reading.start, reading.end
    for gap in removed:
        start += gap <= start
        end += gap < end
    if ending := _ENDING.match(post.text, end):
        end = ending.end()
    words = post.text[start:end]
    return Opinion(
        post.day, post.post_no, post.speaker, reading.player, reading.lean, reading.form, words, start, end
    )


def _addresses(posts: Sequence[Post], tidied: Tidied, mentions: MentionTable) -> list[Address]:
    """The names after ★, ☆, @ or >>. In a ranking such as 農>>屋, the sign addresses nobody."""
    codes, starts = code_points("\0".join([*(plain for plain, _ in tidied), "\0\0"])), mentions.starts
    idle_at_signs = [
        mentions.text_starts[number] + gap - before
        for number, (post, (_, removed)) in enumerate(zip(posts, tidied, strict=True))
        for before, gap in enumerate(removed)
        if post.text[gap] in "@＠"
    ]
    first, one, two, three = (codes[starts - back] for back in range(4))
    quoted = (
        (one == ord(">"))
        & (two == ord(">"))
        & (three != ord(">"))
        & (starts - np.roll(mentions.ends, 1) != 2)
    )
    called = quoted | (first == ord("@")) | (one == ord("@")) | np.isin(starts, idle_at_signs)
    forms = np.select([one == ord("★"), one == ord("☆"), called], ["question", "answer", "address"], "")
    found = np.flatnonzero((forms != "") & ~mentions.by_speaker)
    numbers = mentions.text_starts.searchsorted(starts[found], "right") - 1
    rows = dict.fromkeys(zip(numbers.tolist(), mentions.players[found], forms[found].tolist(), strict=True))
    return [Address(posts[at].day, posts[at].post_no, posts[at].speaker, *rest) for at, *rest in rows]
