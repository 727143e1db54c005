"""The words that the players of each role use more, or less, than the players around them."""

import numpy as np
import pandas as pd
from scipy.stats import false_discovery_control, norm

from jinrolog.analysis.estimation.cases import read_sql
from jinrolog.core.store.store import Store
from jinrolog.core.support.intervals import Rate

FALSE_DISCOVERY_RATE = 0.1
"""Thousands of words are tried, so some stand out by chance. About this share of those listed do."""


def role_words(store: Store, population: str = "people", *, top: int = 12) -> pd.DataFrame:
    """List up to `top` words that mark each role, for one population of the view `games`.

    A word is listed if it passes the Benjamini-Hochberg test at `FALSE_DISCOVERY_RATE`, so a few dozen
    villages give few rows, or none.

    Returns one row for each `role` and `word`, the clearest first: how many of the role's `players` are
    `users` of the word, that `rate` with its 95% interval (`low`, `high`), and the `expected_rate` among
    players who claim the same role and write as much.
    """
    table = store.query(read_sql("role_words"), {"population": population})
    z = ((table["users"] - table["expected"]).abs() - 0.5) / np.sqrt(table.pop("variance") + 1)
    table["chance"] = np.minimum(2 * norm.sf(z), 1)
    if len(table):
        table = table[false_discovery_control(table["chance"]) <= FALSE_DISCOVERY_RATE]
    table = table.sort_values(["role", "chance"], kind="stable").groupby("role").head(top)
    intervals = [Rate(*counts).ci95 for counts in zip(table["users"], table["players"], strict=True)]
    return table.assign(
        rate=table["users"] / table["players"],
        low=[low for low, _ in intervals],
        high=[high for _, high in intervals],
        expected_rate=table["expected"] / table["players"],
    ).drop(columns=["expected", "chance"]).reset_index(drop=True)  # fmt: skip
