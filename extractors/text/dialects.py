"""Which language and way of talking a village has, and which rules therefore apply to it."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from jinrolog.core.characters import CHARACTERS
from jinrolog.core.errors import UsageError
from jinrolog.core.records import Post, Village
from jinrolog.core.sources import source_traits
from jinrolog.patterns.folding import fold_each, fold_width
from jinrolog.patterns.languages import JAPANESE, language_folders
from jinrolog.patterns.rule import Dialect, Rule, dialect_names
from jinrolog.patterns.weights import weights
from jinrolog.patterns.word_cues import cues, language_cues

_BY_GAME_RULES = {"bbs": Dialect.BBS, "live": Dialect.LIVE, "aiwolf": Dialect.PROSE}
_CUES, _WEIGHTS = cues("dialects"), weights("dialects")
_NO_LETTER = re.compile(r"[\W\d]")
_LETTERS_JUDGED = 200


def dialect_named(name: str) -> Dialect:
    """The dialect that a user asks for."""
    if name not in dialect_names():
        raise UsageError(
            f"there is no dialect {name!r}; choose a way of talking from {', '.join(dialect_names())}."
        )
    return Dialect(name)


def dialect_of(village: Village, posts: Sequence[Post]) -> Dialect | None:
    """The way of talking of a village, or None if its public `posts` are in no known language.

    That of a Japanese site follows from the source. Any other village is judged by its talk.
    """
    traits, texts = source_traits(village.source), [post.text for post in posts]
    if traits.free_talk and (village.source == "csv" or not traits.people):
        sample = _worded(texts[:: len(texts) // _WEIGHTS.count("posts_sampled") + 1])
        language = language_of(sample)
        if language is None and len(sample) >= _WEIGHTS["fewest_unknown"]:
            return None
        if language not in (None, JAPANESE):
            return Dialect(language)
    if traits.rules and village.source != "csv":
        return _BY_GAME_RULES[traits.rules]
    bbs_cast = 2 * sum(player.name in CHARACTERS for player in village.players) > len(village.players)
    return dialect_of_talk(texts, bbs_cast=bbs_cast)


def language_of(texts: Sequence[str]) -> str | None:
    """The language that most `texts` show, if enough do. Each shows the one it has most signs of.

    >>> [language_of([text]) for text in ("I am the seer.", "私が占い師です", "Ich bin die Seherin.")]
    ['en', 'ja', None]
    """
    signs = {code: language_cues(code).pattern("sign") for code in language_folders()}
    shown: Counter[str] = Counter()
    for text in texts:
        folded = fold_width(text[:_LETTERS_JUDGED])
        counts = {code: len(sign.findall(folded)) for code, sign in signs.items()}
        if any(counts.values()):
            shown[max(counts, key=counts.__getitem__)] += 1
    enough = _WEIGHTS["share_in_language"] * len(texts)
    return next((code for code, count in shown.most_common(1) if count >= enough), None)


def _worded(texts: Sequence[str]) -> list[str]:
    """The distinct texts that are long enough to show a language, as AIWolf's `Over` and `Skip` are not."""
    by_letters = {_NO_LETTER.sub("", text[:_LETTERS_JUDGED]): text for text in texts}
    return [text for letters, text in by_letters.items() if len(letters) > len("Over")]


def dialect_of_talk(posts: Sequence[str], *, bbs_cast: bool) -> Dialect:
    """The dialect of some Japanese posts. `bbs_cast` says whether the BBS's characters are playing.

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
