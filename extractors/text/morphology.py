"""MeCab, started when it is first needed."""

from functools import cache, lru_cache
from typing import Any, NamedTuple

from jinrolog.core.errors import JinrologError

_PARSES = 8
_NO_MECAB = (
    "reading Japanese needs MeCab and its dictionary, but {}; "
    "run `pip install --force-reinstall fugashi unidic-lite`."
)


class Morpheme(NamedTuple):
    """A word as UniDic describes it."""

    surface: str
    part: str  # of speech
    lemma: str
    form: str


def require_mecab() -> None:
    """Raise a `JinrologError` that says what to install, if MeCab or its dictionary cannot be started."""
    _tagger()


@lru_cache(maxsize=1 << 14)
def morphemes(text: str) -> tuple[Morpheme, ...]:
    """The words of a short `text`. The same few clauses come again and again, so they are remembered."""
    words = []
    for surface, features in [(node.surface, node.feature_raw) for node in _tagger()(text)]:
        part, _, _, _, _, form, _, lemma = (*features.split(",", 8), "", "")[:8]
        words.append(Morpheme(surface, part, lemma, form))
    return tuple(words)


@lru_cache(maxsize=1 << 14)
def in_dictionary(word: str) -> bool:
    """Whether a word is made of ordinary words. Parts of one or two kana fit anything, and do not count."""
    return all(not node.is_unk and len(node.surface) >= min(len(word), 3) for node in _tagger()(word))


@lru_cache(maxsize=1 << 12)
def readings(word: str) -> tuple[str, ...]:
    """The ways to read a short `word` in katakana, the likeliest first. A part with none stays as it is.

    >>> readings("青空")[0]
    'アオゾラ'
    """
    parses = _tagger().nbestToNodeList(word, _PARSES) if word.strip() and "\0" not in word else ()
    return tuple(
        dict.fromkeys("".join(node.feature.kana or node.surface for node in each) for each in parses)
    )


def loan_sources(word: str) -> set[str]:
    """The foreign words from which a `word` in katakana was borrowed, as `night` and `knight` for ナイト."""
    parses = _tagger().nbestToNodeList(word, _PARSES) if word.strip() and "\0" not in word else ()
    sources = ("".join((node.feature.lemma or "").partition("-")[2] or "?" for node in p) for p in parses)
    return {source.lower() for source in sources if source.isascii() and source.isalpha()}


@cache
def _tagger() -> Any:
    try:
        import fugashi
        import unidic_lite
    except ImportError as error:
        raise JinrologError(_NO_MECAB.format(f"{error.name or 'one of them'} is missing")) from error
    try:
        return fugashi.Tagger(f'-d "{unidic_lite.DICDIR}" -r "{unidic_lite.DICDIR}/mecabrc"')
    except RuntimeError as error:
        raise JinrologError(_NO_MECAB.format("the dictionary's files cannot be read")) from error
