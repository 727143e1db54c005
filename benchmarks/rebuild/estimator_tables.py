"""What the steps of the role estimators share: the tables of scores."""

import pandas as pd

from benchmarks.rebuild.workspace import Workspace

WEIGHTS = "analysis/estimation/weights"
PAGE = "docs/results/estimation.md"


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
