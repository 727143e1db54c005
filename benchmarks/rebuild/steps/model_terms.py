"""What standing adds to the predictions of held-out villages, and what the true roles add to its own."""

from benchmarks.rebuild.workspace import Workspace
from jinrolog.analysis.model import counting, make_choices
from jinrolog.analysis.model.actions import TERMS, Features
from jinrolog.analysis.model.weights import WeightFit
from jinrolog.core import Store

PAGE = "docs/results/predictions.md"
KINDS = ("execute", "attack", "guard", "divine")
HIDDEN = {
    "The player's side, for claimants and others (shipped)": "option*hostile*is_claimant",
    "and the share of hostile voices": "option*hostile*is_claimant option*hostile*hostile_voices",
    "The exact role, in place of the side": "option*true_role*is_claimant",
}


def run(work: Workspace) -> None:
    with Store(work.database("bbs"), read_only=True) as store:
        make_choices(store, "people")
        rows = []
        for kind in KINDS:
            facts = tuple(term for term in TERMS[kind] if term != ("standing",))
            variants = (facts, (*facts, ("standing_last_evening",)), TERMS[kind])
            rows.append((f"`{kind}`", *(f"{_loss(store, kind, terms):.3f}" for terms in variants)))
        header = ("Action", "Without standing", "With last evening's", "With today's (shipped)")
        work.write_table(PAGE, "standing", header, rows)
        [(seen,)] = store.rows("SELECT count(DISTINCT observation) FROM choices WHERE kind = 'standing'")
        public, gains = _loss(store, "standing", TERMS["standing"]), []
        for name, more in HIDDEN.items():
            terms = (*TERMS["standing"], *(tuple(term.split("*")) for term in more.split()))
            gains.append((name, f"{seen * (public - _loss(store, 'standing', terms)):.0f}"))
        work.write_table(
            PAGE, "hidden", ("Hidden terms of `standing`", "Gain over public facts, nats"), gains
        )


def _loss(store: Store, kind: str, terms: tuple[Features, ...]) -> float:
    return WeightFit(counting.tallies(store, "people", kind, terms), terms).log_loss[kind]
