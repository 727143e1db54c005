"""The report's words, which live in `words/<language>.toml`."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache, lru_cache
from importlib.resources import files
from string import Formatter
from typing import Any, Literal, TypeAlias, get_args

from jinrolog.core.errors import UsageError
from jinrolog.core.roles import Role
from jinrolog.core.sources import source_traits

Language: TypeAlias = Literal["en", "ja"]


class Words(Formatter):
    """Call it with a key and values to get a sentence.

    A field can choose its noun, as in `{n:game|games}`. Of a `Rate` or a `Share`, `{rate}` gives the
    percentage and `{rate:evidence}` the count and interval. `source` is the site whose names for roles
    are used, and the entries under `[live]` replace the others for a live site.

    >>> Words("en")("villages", n=1200), Words("ja", "ruru")("role.hamster")
    ('1,200 villages', '妖狐')
    """

    def __init__(self, language: Language, source: str = "site") -> None:
        if language not in get_args(Language):
            raise UsageError(f"there is no language {language!r}; choose {' or '.join(get_args(Language))}.")
        self.language, self.site = language, source_traits(source)
        self.texts = _texts(language, source)

    def __call__(self, key: str, /, **values: object) -> str:
        text = self.texts[key]
        if not values:
            return text
        is_plain = "|" not in text and not any(hasattr(value, "ci95") for value in values.values())
        return text.format_map(values) if is_plain else self.vformat(text, (), values)  # the first is quicker

    def name(self, group: str, identifier: object) -> str:
        """What an identifier is called. One that has no entry stands for itself."""
        return self.texts.get(f"{group}.{identifier}", str(identifier))

    def agent(self, name: str) -> str:
        """What an agent is called, or a set of its games. `play-human` is a person's games among `human`."""
        agent = self.name("agent", name.removeprefix("play-"))
        return self("agent.play", agent=agent) if name.startswith("play-") else agent

    def of_source(self, source: str) -> "Words":
        """The same language, as it is spoken of the games of one source."""
        return Words(self.language, source)

    def translate(self, group: str, sentence: str) -> str:
        """An English sentence from the database, such as a village's problem, in this language.

        The keys of `group` are such sentences, with `{}` for a name, a role, a number or another such phrase.
        One that fits no key stays as it is.

        >>> Words("ja").translate("problem", "day 3 is missing")
        '3日目のログがありません'
        """
        return _translate(self.language, group, sentence)

    def format_field(self, value: Any, format_spec: str) -> Any:
        if hasattr(value, "ci95"):
            low, high = (100 * end for end in value.ci95)
            evidence = self("evidence", hits=value.hits, total=value.total, low=low, high=high)
            return evidence if format_spec == "evidence" else f"**{value.value:.1%}**"
        if "|" in format_spec:
            return f"{value:,} {format_spec.split('|')[int(value != 1)]}"
        return format(value, format_spec)


@cache
def _texts(language: Language, source: str) -> Mapping[str, str]:
    tables = tomllib.loads(
        files(__package__).joinpath("words", f"{language}.toml").read_text(encoding="utf-8")
    )
    site, live = source_traits(source), tables.pop("live")
    texts = _flatten(tables) | (_flatten(live) if site.rules == "live" else {})
    return texts | ({f"role.{role}": site.role_name(role) for role in Role} if language == "ja" else {})


@lru_cache(maxsize=4096)
def _translate(language: Language, group: str, sentence: str) -> str:
    for pattern, translation in _patterns(language, group):
        if found := pattern.fullmatch(sentence):
            parts = (_translate(language, group, part) for part in found.groups())
            return translation.format(*parts)
    return _texts(language, "site").get(f"role.{sentence}", sentence)


@cache
def _patterns(language: Language, group: str) -> list[tuple[re.Pattern[str], str]]:
    """The longest sentences come first, so that `{} is missing` does not take `day {} is missing`."""
    texts = _texts(language, "site")
    keys = sorted((key for key in texts if key.startswith(f"{group}.")), key=len, reverse=True)
    return [
        (re.compile("(.+?)".join(map(re.escape, key.partition(".")[2].split("{}"))), re.DOTALL), texts[key])
        for key in keys
    ]


def _flatten(table: Mapping[str, Any], prefix: str = "") -> dict[str, str]:
    texts: dict[str, str] = {}
    for key, value in table.items():
        texts |= _flatten(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
    return texts
