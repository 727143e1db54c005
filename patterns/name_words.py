"""The words by which players name each other, from names.toml."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files


@dataclass(frozen=True, slots=True)
class NameWords:
    """See the comments in names.toml for what each part holds."""

    nicknames: Mapping[str, list[str]]
    letters: Mapping[str, str]
    pronouns: list[str]
    doubtful_pronouns: list[str]
    honorifics: list[str]
    before_letter: str
    after_letter: str
    after_katakana: list[str]
    other_words: list[str]
    never_nicknames: list[str]

    def by_character(self) -> dict[str | None, list[str]]:
        """Each character's letters and nicknames by full name, and under None the words that name nobody."""
        named: dict[str | None, list[str]] = {None: self.other_words}
        return named | {name: [*self.letters[name], *words] for name, words in self.nicknames.items()}


@cache
def name_words() -> NameWords:
    """The words of the bundled names.toml."""
    return NameWords(**tomllib.loads((files("jinrolog.patterns") / "ja" / "names.toml").read_text("utf-8")))
