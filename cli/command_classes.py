"""What every command shares: its place in `--help`, and reading numbers typed in full width."""

import inspect
from enum import Enum
from typing import Any, Literal, get_args, get_origin, get_type_hints

from typer.core import TyperCommand, TyperGroup

from jinrolog.core.support.user_input import half_width

HELP_SECTIONS = {
    "Start here": ("run", "demo"),
    "Get logs": ("scrape", "import", "remove"),
    "Read the talk": ("extract", "show", "search", "correct"),
    "Study the games": ("report", "fit", "ask", "reason", "estimate", "forecast", "export"),
    "Let agents play": ("simulate", "compare", "experiment", "tournament", "aiwolf", "play"),
    "Check and improve the extraction": ("evaluate", "evaluate-timeline", "rules", "candidates"),
    "The related papers": ("train", "nakamura-scores", "onuw", "millers-hollow"),
}


class SectionedGroup(TyperGroup):
    """The `jinrolog` command, whose help lists the commands under `HELP_SECTIONS`."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        """Write one list of commands for each section."""
        placed = {name for names in HELP_SECTIONS.values() for name in names}
        others = tuple(name for name in self.commands if name not in placed)
        width = max(map(len, self.commands))
        for title, names in {**HELP_SECTIONS, "Other commands": others}.items():
            if present := [name for name in names if name in self.commands]:
                with formatter.section(title):
                    formatter.write_dl([(name.ljust(width), self._summary(name)) for name in present])

    def _summary(self, name: str) -> str:
        return (self.commands[name].help or "").strip().partition("\n")[0]


class AnyWidthCommand(TyperCommand):
    """A command whose numbers and fixed choices may be typed in full width: `--games １００`."""

    def make_parser(self, ctx: Any) -> Any:
        """A parser that hands on such values in ASCII. Paths and free text stay as typed."""
        parser = super().make_parser(ctx)
        parse = parser.parse_args
        hints = get_type_hints(inspect.unwrap(self.callback)) if self.callback else {}

        def parse_in_half_width(args: list[str]) -> Any:
            values, *rest = parse(args=args)
            for name, value in values.items():
                if _is_number_or_choice(hints.get(name)):
                    values[name] = _in_half_width(value)
            return values, *rest

        parser.parse_args = parse_in_half_width  # type: ignore[method-assign]
        return parser


def _is_number_or_choice(hint: object) -> bool:
    if hint in (int, float) or get_origin(hint) is Literal:
        return True
    return any(map(_is_number_or_choice, get_args(hint))) or (
        isinstance(hint, type) and issubclass(hint, Enum)
    )


def _in_half_width(value: object) -> object:
    if isinstance(value, list | tuple):
        return type(value)(map(_in_half_width, value))
    return half_width(value) if isinstance(value, str) else value
