"""Which way of talking a village has, and which rules therefore apply to it."""

from collections.abc import Sequence
from functools import lru_cache

from jinrolog.core.characters import CHARACTERS
from jinrolog.core.records import Post, Village
from jinrolog.core.sources import source_traits
from jinrolog.patterns.folding import fold_each, fold_width
from jinrolog.patterns.rule import Dialect, Rule
from jinrolog.patterns.weights import weights
from jinrolog.patterns.word_cues import cues

_BY_GAME_RULES = {"bbs": Dialect.BBS, "live": Dialect.LIVE, "aiwolf": Dialect.PROSE}
_CUES, _WEIGHTS = cues("dialects"), weights("dialects")


def dialect_of(village: Village, posts: Sequence[Post]) -> Dialect:
    """The way of talking of a village's source. Talk that came as a CSV is judged by its public `posts`."""
    game_rules = source_traits(village.source).rules
    if game_rules and village.source != "csv":
        return _BY_GAME_RULES[game_rules]
    bbs_cast = 2 * sum(player.name in CHARACTERS for player in village.players) > len(village.players)
    return dialect_of_talk([post.text for post in posts], bbs_cast=bbs_cast)


def dialect_of_talk(posts: Sequence[str], *, bbs_cast: bool) -> Dialect:
    """The way of talking that some posts show. `bbs_cast` says whether the BBS's characters are playing.

    >>> dialect_of_talk(["おはよう", "占いCO　つばめ●"], bbs_cast=False).value
    'live'
    """
    announced = sum(bool(_CUES.pattern("bbs_announcement").search(post)) for post in posts)
    brackets = announced > _WEIGHTS["share_announced"] * len(posts)
    if bbs_cast and brackets:
        return Dialect.BBS
    texts = list(fold_each(fold_width, [post.strip() for post in posts]))

    def holding(cue: str) -> int:
        return sum(bool(_CUES.pattern(cue).search(text)) for text in texts)

    if holding("prose_address") > _WEIGHTS["share_addressed"] * len(posts):
        return Dialect.PROSE
    if holding("live_result") > announced:
        return Dialect.LIVE
    if bbs_cast or brackets:
        return Dialect.BBS
    in_sentences = holding("prose_sentence") > _WEIGHTS["share_of_sentences"] * len(posts)
    return Dialect.PROSE if in_sentences else Dialect.LIVE


@lru_cache(maxsize=16)
def rules_of(dialect: Dialect, book: tuple[Rule, ...]) -> tuple[Rule, ...]:
    """The rules of a rulebook that apply to one way of talking."""
    return tuple(rule for rule in book if dialect in rule.dialects)
