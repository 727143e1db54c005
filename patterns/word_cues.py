"""The words and small patterns that the code looks for by name, from a language's files of cues.

A rule finds a statement. A cue answers a narrower question about the words around one, such as whether they
suppose rather than assert. A cue file has up to three tables:

    [terms]     pieces for its patterns, written 《NAME》 as in a rule; those of lexicon.toml serve too
    [patterns]  regular expressions; a list is a list of alternatives
    [words]     lists of plain words

Unlike a rule, a cue is not folded. Each file says which spelling of a post its cues are tried on.
"""

from collections.abc import Mapping
from functools import cache

import regex

from jinrolog.core.errors import InputError
from jinrolog.patterns.compiler import PatternError, any_of, expand
from jinrolog.patterns.languages import JAPANESE, language_folders
from jinrolog.patterns.loader import parse_toml, read_text

MOODS = ("supposition", "negation", "quotation", "question", "guess", "joke")
"""The moods that a `language.toml` may have cues for, in the order in which they are tried."""

_OPTIONAL = ("idle", "not_a_name", "called", "first_person", "second_person", "third_person")
_LANGUAGE_DEFAULTS = {
    "name_start": r"(?<!\w)@?",
    "name_end": r"(?!\w)",
    **dict.fromkeys(
        [*_OPTIONAL, *(f"{mood}_{side}" for mood in MOODS for side in ("before", "after"))], "(?!)"
    ),
}


class Cues:
    """The cues of one file in a language's folder. A pattern is compiled when it is first asked for."""

    def __init__(self, name: str, language: str, defaults: Mapping[str, str] | None = None) -> None:
        folder = language_folders()[language]
        self.file = folder / f"{name}.toml"
        lexicon, own = (parse_toml(file, read_text(file)) for file in (folder / "lexicon.toml", self.file))
        terms = lexicon.get("terms", {}) | own.get("terms", {})
        self._terms = {term: any_of(text) for term, text in terms.items()}
        self._patterns = {
            cue: any_of(text) for cue, text in {**(defaults or {}), **own.get("patterns", {})}.items()
        }
        self._words = {cue: tuple(words) for cue, words in own.get("words", {}).items()}
        self._compiled: dict[str, regex.Pattern[str]] = {}

    def pattern(self, name: str) -> regex.Pattern[str]:
        """The entry `name` of [patterns], compiled."""
        if name not in self._compiled:
            self._compiled[name] = regex.compile(self.expression(name))
        return self._compiled[name]

    def expression(self, name: str) -> str:
        """The entry `name` of [patterns] as text, with its terms filled in."""
        return expand(self._patterns[name], self._terms, fold=False)

    def pattern_names(self) -> list[str]:
        """The names in [patterns], in the file's order."""
        return list(self._patterns)

    def words(self, name: str) -> tuple[str, ...]:
        """The entry `name` of [words]."""
        return self._words[name]


@cache
def cues(name: str, language: str = JAPANESE) -> Cues:
    """The cues of a language's file `cues/NAME.toml`.

    >>> bool(cues("mood").pattern("supposition_before").search("もし私が"))
    True
    """
    return Cues(f"cues/{name}", language)


@cache
def language_cues(language: str) -> Cues:
    """The cues of a language's `language.toml`. A faulty one raises an `InputError` that names it."""
    try:
        found = Cues("language", language, _LANGUAGE_DEFAULTS)
    except (TypeError, AttributeError) as error:
        file = language_folders()[language] / "language.toml"
        raise InputError(file, "its cues are not all strings; write name = 'pattern'.") from error
    if odd := sorted({*found.pattern_names()} ^ {"sign", *_LANGUAGE_DEFAULTS}):
        raise InputError(
            found.file, f"the cue {odd[0]} is {'missing' if odd[0] == 'sign' else 'unknown'}; mend it."
        )
    for name in found.pattern_names():
        try:
            if found.pattern(name).match("") and not name.startswith("name_"):
                raise PatternError("it matches the empty string")
        except (PatternError, regex.error) as error:
            raise InputError(found.file, f"the cue {name} cannot be used ({error}); mend it.") from error
    return found
