"""The Japanese words and small patterns that the code looks for by name, from the files in `cues/`.

A rule finds a statement. A cue answers a narrower question about the words around one, such as whether they
suppose rather than assert. A cue file has up to three tables:

    [terms]     pieces for its patterns, written 《NAME》 as in a rule; those of lexicon.toml serve too
    [patterns]  regular expressions; a list is a list of alternatives
    [words]     lists of plain words

Unlike a rule, a cue is not folded. Each file says which spelling of a post its cues are tried on.
"""

import tomllib
from functools import cache
from importlib.resources import files

import regex

from jinrolog.patterns.compiler import any_of, expand


class Cues:
    """The cues of one file. A pattern is compiled when it is first asked for."""

    def __init__(self, name: str) -> None:
        folder = files("jinrolog.patterns") / "ja"
        lexicon, own = (
            tomllib.loads(file.read_text("utf-8"))
            for file in (folder / "lexicon.toml", folder / "cues" / f"{name}.toml")
        )
        self._terms = {term: any_of(text) for term, text in (lexicon["terms"] | own.get("terms", {})).items()}
        self._patterns = {cue: any_of(text) for cue, text in own.get("patterns", {}).items()}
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
def cues(name: str) -> Cues:
    """The cues of the bundled file `cues/NAME.toml`.

    >>> bool(cues("mood").pattern("supposition_before").search("もし私が"))
    True
    """
    return Cues(name)
