"""The report's words, which live in `words/<language>.toml`."""

import re
import tomllib
from collections.abc import Mapping
from importlib.resources import files
from string import Formatter
from typing import Any, Literal, TypeAlias, get_args

from jinrolog.core.errors import UsageError
from jinrolog.core.intervals import Rate

Language: TypeAlias = Literal["en", "ja"]

_DETAIL = re.compile(r"(?<=^vetoed by ).+|\d+")


class Words(Formatter):
    """Call it with a key and values to get a sentence.

    A field can choose its noun, as in `{n:game|games}`. Of a `Rate`, `{rate}` gives the
    percentage and `{rate:evidence}` the count and interval.
    """

    def __init__(self, language: Language) -> None:
        if language not in get_args(Language):
            raise UsageError(f"there is no language {language!r}; choose {' or '.join(get_args(Language))}.")
        self.language = language
        source = files(__package__).joinpath("words", f"{language}.toml").read_text(encoding="utf-8")
        self.texts = _flatten(tomllib.loads(source))

    def __call__(self, key: str, /, **values: object) -> str:
        return self.vformat(self.texts[key], (), values) if values else self.texts[key]

    def name(self, group: str, identifier: object) -> str:
        """What an identifier is called. One that has no entry stands for itself."""
        return self.texts.get(f"{group}.{identifier}", str(identifier))

    def reason(self, reason: str) -> str:
        """Why a filter dropped a candidate. An entry's `{}` takes the reason's number, or rule id."""
        detail = _DETAIL.search(reason)
        text = self.texts.get(f"reason.{_DETAIL.sub('{}', reason, count=1)}")
        return text.format(detail and detail[0]) if text else reason

    def format_field(self, value: Any, format_spec: str) -> Any:
        if isinstance(value, Rate):
            low, high = (100 * end for end in value.ci95)
            evidence = self("evidence", hits=value.hits, total=value.total, low=low, high=high)
            return evidence if format_spec == "evidence" else f"**{value.value:.1%}**"
        if "|" in format_spec:
            return f"{value:,} {format_spec.split('|')[int(value != 1)]}"
        return format(value, format_spec)


def _flatten(table: Mapping[str, Any], prefix: str = "") -> dict[str, str]:
    texts: dict[str, str] = {}
    for key, value in table.items():
        texts |= _flatten(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
    return texts
