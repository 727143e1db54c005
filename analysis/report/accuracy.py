"""What the report needs to know of an evaluation."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    import pandas as pd


class Accuracy(Protocol):
    """Extraction scored against labels. `jinrolog.extractors.evaluate` returns one."""

    @property
    def villages(self) -> tuple[str, ...]:
        """The villages that were scored."""

    @property
    def tuned(self) -> tuple[str, ...]:
        """Those of them that the rules were written from."""

    @property
    def scores(self) -> pd.DataFrame:
        """Counts, precision, recall and F1 by kind."""

    @property
    def errors(self) -> pd.DataFrame:
        """The missed labels and the spurious events."""

    @property
    def left_out(self) -> Mapping[str, str]:
        """Why each other labelled village was not scored."""
