"""The answers to the four questions on the discussion, on the BBS."""

from benchmarks.rebuild.workspace import Workspace
from jinrolog.analysis import statistic
from jinrolog.analysis.statistics.questions import Question
from jinrolog.core import Store

AFTER = ("opinions",)

ROWS: dict[Question, dict[str, str]] = {
    "sparing": {
        "A werewolf suspects a werewolf": "act == 'suspicion' and speakers == 'werewolf'",
        "The village does": "act == 'suspicion' and speakers == 'village'",
        "A werewolf's ▼ is on a werewolf": "act == 'request' and speakers == 'werewolf'",
        "The village's is": "act == 'request' and speakers == 'village'",
    },
    "suspicions": {
        "A villager suspects a werewolf, day 1": "among == 'everybody' and day == 1",
        "Day 3": "among == 'everybody' and day == 3",
        "Day 3, among greys": "among == 'greys' and day == 3",
    },
    "believed_seers": {
        "The believed seer is true, day 1": "role == 'seer' and day == 1",
        "Day 3": "role == 'seer' and day == 3",
    },
    "attack_motives": {
        "The victim was the most trusted": "kind == 'most_trusted'",
        "The victim suspected a werewolf": "kind == 'suspects_a_werewolf'",
    },
}


def run(work: Workspace) -> None:
    table = []
    with Store(work.database("bbs"), read_only=True) as store:
        for question, rows in ROWS.items():
            answer = statistic(store, question)
            for place, (title, condition) in enumerate(rows.items()):
                row = answer.query(condition).iloc[0]
                rate = f"{row['rate']:.1%} ({row['low']:.1%}–{row['high']:.1%})"
                table.append(("" if place else f"`{question}`", title, rate, f"{row['chance']:.1%}"))
    work.write_table(
        "docs/results/opinions.md", "discussion", ("Statistic", "How often", "Rate", "Chance"), table
    )
