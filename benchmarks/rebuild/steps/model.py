"""The shipped action model, how well it predicts, and what the live sites add to it."""

from benchmarks.rebuild.workspace import Workspace
from jinrolog.analysis import Model, fit
from jinrolog.analysis.model import PAPER_ACTIONS
from jinrolog.analysis.model.choices import sql
from jinrolog.core import Store

PAGE = "docs/results/predictions.md"
MEANINGS = {
    "seer_claim": "the seer claims or waits",
    "medium_claim": "the medium claims or waits",
    "wolf_claim": "a werewolf fakes a role or waits",
    "divine": "the seer's target",
    "fake_divine": "a werewolf's pretended target",
    "execute": "who is executed",
    "attack": "the pack's victim, or `nobody`",
    "guard": "the bodyguard's target",
    "possessed_claim": "the possessed fakes a role or waits",
    "bodyguard_claim": "the bodyguard claims or waits",
    "change_claim": "a claimant stays, retracts or switches",
    "possessed_divine": "a human liar's pretended target",
    "fake_verdict": "the colour of a fake result",
    "first_call": "whose execution is called, and then thought over",
    "guard_outcome": "the guard, as far as the night's outcome shows it",
    "first_turn": "anybody's claim, in the day's first turn",
    "later_turn": "the same in a turn that follows a change",
    "threatened": "the same when called for execution",
    "standing": "how the table leans on a player at the call",
}


def run(work: Workspace) -> None:
    with Store(work.database("bbs"), read_only=True) as store:
        model = fit(store)
        model.save(work.root / "analysis" / "model" / "shipped.json")
        _write_losses(work, model)
        _write_readings(work, store)
    with Store(work.database("live"), read_only=True) as store:
        models = [fit(store, population=population) for population in ("ruru", "wakamete")]
    rows = [
        (
            f"`{one.population}`",
            one.villages,
            f"`{action}`",
            f"{sum(seen[:3]):,}",
            f"{seen.uniform:.3f}",
            f"{seen.human:.3f}",
        )
        for one in models
        for action in ("vote", "freemason_claim")
        for seen in [one.evidence[action]]
    ]
    work.write_table(
        PAGE, "live", ("Population", "Villages", "Action", "Observations", "Uniform", "`human`"), rows
    )


def _write_losses(work: Workspace, model: Model) -> None:
    rows = [
        (
            f"`{action}`",
            MEANINGS[action],
            f"{seen:,}",
            *(f"{loss:.3f}" for loss in losses),
            "" if insight == losses[-1] else f"{insight:.3f}",
        )
        for action, seen, *losses, insight in model.log_loss.itertuples(index=False)
    ]
    header = ("Action", "The choice", "Observations", "Uniform", "`hirata`", "`human`", "`human-insight`")
    work.write_table(PAGE, "losses", header, rows)


def _write_readings(work: Workspace, store: Store) -> None:
    rows = []
    for name, living_only in (("All whose claim stands", False), ("The living only", True)):
        store.rows("SET VARIABLE living_only = ?", [living_only])
        scores = store.query(sql("evidence")).set_index("action").loc[list(PAPER_ACTIONS)]
        seen = scores[["recorded", "reported", "inferred"]].sum(axis=1)
        losses = [
            (scores["hirata"] * seen).sum() / seen.sum(),
            *scores["hirata"][["execute", "wolf_claim", "guard"]],
        ]
        rows.append((name, *(f"{loss:.3f}" for loss in losses)))
    header = ("Claimants counted", "All eight actions", "`execute`", "`wolf_claim`", "`guard`")
    work.write_table(PAGE, "readings", header, rows)
