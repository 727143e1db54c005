"""What the steps of the role estimators share: the rates of broken conventions, and the tables of scores."""

import json
from collections.abc import Iterable

import pandas as pd

from benchmarks.rebuild.workspace import Workspace
from jinrolog.analysis.estimation.cases import Case
from jinrolog.analysis.estimation.exclusions import RATES_FILE, convention_rates
from jinrolog.core.support.files import write_file

WEIGHTS = "analysis/estimation/weights"
PAGE = "docs/results/estimation.md"


def write_convention_rates(work: Workspace, estimator: str, cases: Iterable[Case]) -> None:
    """Measure the rates on an estimator's training games. Call it before anything is estimated."""
    path = work.root / WEIGHTS / RATES_FILE
    rates = json.loads(path.read_text(encoding="utf-8"))
    rates[estimator] = convention_rates((facts, case.truth) for case in cases for facts in case.days)
    write_file(path, json.dumps(rates, indent=2) + "\n")


def write_wolf_table(
    work: Workspace, name: str, scores: pd.DataFrame, plainer: dict[str, pd.DataFrame]
) -> None:
    """The werewolf's scores by day, beside the AUC of each plainer estimate under its heading."""
    others = [other.query("role == 'werewolf'").set_index("day")["auc"] for other in plainer.values()]
    rows = [
        (
            "7+" if row.day == 7 else row.day,
            row.villages,
            f"{row.auc:.3f} ({row.auc_low:.2f} to {row.auc_high:.2f})",
            *(f"{other[row.day]:.3f}" for other in others),
            *(
                f"{figure:.3f}"
                for figure in (row.claims_auc, row.log_loss, row.claims_log_loss, row.base_log_loss)
            ),
        )
        for row in scores.query("role == 'werewolf'").itertuples()
    ]
    losses = ("Log-loss", "Claims log-loss", "Base-rate log-loss")
    work.write_table(
        PAGE, name, ("Day", "Games", "AUC (95% interval)", *plainer, "Claims AUC", *losses), rows
    )


def write_role_table(work: Workspace, name: str, scores: pd.DataFrame, day: int) -> None:
    """The other roles' scores on one day."""
    columns = ["auc", "claims_auc", "log_loss", "claims_log_loss", "base_log_loss"]
    of_day = scores[(scores["role"] != "werewolf") & (scores["day"] == day)].set_index("role")
    rows = [(role, *(f"{figure:.3f}" for figure in row)) for role, row in of_day[columns].iterrows()]
    header = (f"Day {day}", "AUC", "Claims AUC", "Log-loss", "Claims log-loss", "Base-rate log-loss")
    work.write_table(PAGE, name, header, rows)
