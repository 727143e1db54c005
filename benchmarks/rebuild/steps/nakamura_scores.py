"""The scores of the Nakamura agents: sim/agents/nakamura/scores.json."""

from benchmarks.rebuild.workspace import Workspace
from jinrolog.core import Store
from jinrolog.sim.agents.nakamura import estimate_scores


def run(work: Workspace) -> None:
    with (
        Store(work.database("bbs"), read_only=True) as people,
        Store(work.database("contests"), read_only=True) as programs,
    ):
        scores = estimate_scores(people, programs)
    scores.save(work.root / "sim" / "agents" / "nakamura" / "scores.json")
    sources = [each.source for part in (scores.roles, scores.pairs, scores.timing) for each in part.values()]
    text = (
        f"Of the {len(sources)} shipped situations, {sources.count('people')} come from games between people."
    )
    work.write_block("docs/papers/nakamura.md", "sources", text)
