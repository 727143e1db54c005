"""What each term of `human` adds to its predictions of held-out villages."""

from benchmarks.rebuild.workspace import Workspace
from jinrolog.analysis.model import counting, make_choices
from jinrolog.analysis.model.actions import TERMS
from jinrolog.analysis.model.weights import WeightFit
from jinrolog.core import Store

KINDS = ("execute", "attack", "guard", "divine", "verdict")
SHOWN = 4


def run(work: Workspace) -> None:
    rows = []
    with Store(work.database("bbs"), read_only=True) as store:
        make_choices(store, "people")
        for kind in KINDS:
            tallies = counting.tallies(store, "people", kind, TERMS[kind])
            observations = tallies.observations.groupby("action")["weight"].sum()
            losses = [
                sum(
                    observations[action] * loss for action, loss in WeightFit(tallies, terms).log_loss.items()
                )
                for terms in (TERMS[kind][:size] for size in range(1, len(TERMS[kind]) + 1))
            ]
            gains = {
                term: before - after
                for term, before, after in zip(TERMS[kind][1:], losses, losses[1:], strict=False)
            }
            best = sorted(gains, key=lambda term: -gains[term])[:SHOWN]
            listed = ", ".join(f"`{'*'.join(term)}` {gains[term]:.0f}" for term in best)
            rows.append((f"`{kind}`", len(TERMS[kind]), f"`{'*'.join(TERMS[kind][0])}`", listed))
    header = ("Kind of choice", "Terms", "The first", "The largest gains, in nats")
    work.write_table("docs/reference/human.md", "terms", header, rows)
