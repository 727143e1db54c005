"""Options that several commands share."""

from __future__ import annotations

import os
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from jinrolog.analysis import Model
    from jinrolog.analysis.model.own_features import Feature

Database = Annotated[Path, typer.Option("--db", metavar="FILE", help="The database file.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of tables.")]
Games = Annotated[int, typer.Option("--games", min=1, metavar="N", help="How many games to play.")]
Seed = Annotated[int, typer.Option("--seed", metavar="N", help="The same seed gives the same result.")]
Jobs = Annotated[
    int | None, typer.Option("--jobs", min=1, metavar="N", help="How many processes. Default: one a core.")
]


class LanguageOption(StrEnum):
    """The languages that the report is written in."""

    EN = "en"
    JA = "ja"


RuleFiles = Annotated[
    list[Path] | None,
    typer.Option("--rules", metavar="PATH", help="A rule file of your own, or a folder of them. Repeatable."),
]


Replace = Annotated[
    bool, typer.Option("--replace", help="Store these records even of villages that are already stored.")
]


ModelFile = Annotated[
    Path | None,
    typer.Option("--model", metavar="MODEL", help="A file from `fit`. Default: the shipped model."),
]


Population = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="Whose games, such as ruru or 'aiwolf 15'. Default: people, or else the most."
    ),
]


def load_model(path: Path | None) -> Model:
    """The model that `--model` names."""
    from jinrolog.analysis import Model

    return Model.shipped() if path is None else Model.load(path, own_features())


def own_features() -> list[Feature]:
    """The list `FEATURES` of the Python file that the variable JINROLOG_FEATURES names, if any."""
    from jinrolog.analysis.model.own_features import features_in

    return features_in(Path(path)) if (path := os.environ.get("JINROLOG_FEATURES")) else []
