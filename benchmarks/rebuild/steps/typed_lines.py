"""How many of the lines that a player might type are understood, for docs/results/talk.md.

A language model wrote the 150 lines of `typed_lines/` and their right readings, before it saw any rule. A
third were then set aside by lot. Write rules from `tune.tsv` alone, and leave `aside.tsv` unread.
"""

from pathlib import Path
from random import Random

from benchmarks.rebuild.workspace import Workspace
from jinrolog.core.casts import CASTS
from jinrolog.core.public_events import Death, Morning, Statement, TalkTurn
from jinrolog.core.records import EventKind, Fate
from jinrolog.core.support.intervals import Rate
from jinrolog.sim.play.view import Board
from jinrolog.sim.talk.conversation import Conversation, SaidLine, talk_language
from jinrolog.sim.talk.topics import is_against

NAMES = ["ミチル", "レン", "ナギ", "ツバキ", "マコト", "ソラ", "ハル", "ユズ", "リツ"]

_WORDS = {
    "will_vote": "vote",
    "call_execute": "execute",
    "decide_execute": "execute",
    "call_divine": "divine",
}
_OWN_CLAIMS = {
    "divined": "私は占い師です。",
    "retract_co": "私は占い師です。",
    "identified": "私は霊媒師です。",
}


def typed_lines(part: str) -> list[tuple[str, set[str]]]:
    """The lines of `tune` or `aside`, each with its right readings."""
    rows = (Path(__file__).parents[1] / "typed_lines" / f"{part}.tsv").read_text("utf-8").splitlines()
    return [(text, set(right.split("; ")) - {"nothing"}) for text, right in (row.split("\t") for row in rows)]


def readings(text: str, right: set[str]) -> set[str]:
    """What the first player is understood to say on day 2, when another has asked for their execution.

    Whoever gives a result or retracts has claimed the role before. A suspicion or a trust that only goes with
    a right reading of the same player is left out.
    """
    board = Board.of(CASTS["aiwolf9"])
    for event in (Morning(1), Death(1, 6, Fate.EXECUTED), Death(1, 8, Fate.ATTACKED), Morning(2)):
        board.apply(event)
    talk, kinds = Conversation(NAMES, board, talk_language(), Random(0)), {one.split()[0] for one in right}
    own = [(0, claim) for kind, claim in _OWN_CLAIMS.items() if kind in kinds and "co" not in kinds]
    for seat, line in [(7, "私は霊媒師です。"), (4, "今日はミチルを吊ろう。"), *own]:
        for said in talk.hear(seat, line):
            board.apply(TalkTurn(2, 0, seat, said))
    talk.hear(0, text)
    implied = set()
    for kind, name, *rest in (one.split() for one in right if " " in one):
        is_hostile = kind in ("vote", "execute") or rest == ["werewolf"]
        implied |= (
            {f"suspect {name}"} if is_hostile else {f"trust {name}"} if kind == "object" or rest else set()
        )
    return _spelt(talk.lines[-1], right) - (implied - right)


def _spelt(line: SaidLine, right: set[str]) -> set[str]:
    found = {_statement(said) for said in line.statements}
    for kind, players, is_objection, role in line.plans:
        plan = NAMES[players[0]] if kind == "player" else f"{kind} {role}" if role else kind
        plan = f"object {plan}" if is_objection else plan
        found.add(bare if role and (bare := plan.rpartition(" ")[0]) in right else plan)
    for seat, question in line.questions.items():
        about = {"result": "results"}.get(question.about, question.about)
        if about == "opinion" and question.subject is not None:
            about += f" {NAMES[question.subject]}"
        if about not in ("plan", "accused", "trusted"):
            found.add(f"ask {about}" if f"ask {about}" in right else f"ask {about} @{NAMES[seat]}")
    return found


def _statement(said: Statement) -> str:
    name = None if said.target is None else NAMES[said.target]
    if said.kind is EventKind.ESTIMATE:
        return f"{'suspect' if is_against(said) else 'trust'} {name}"
    return " ".join(filter(None, (_WORDS.get(said.kind, said.kind), said.role, name, said.species)))


def run(work: Workspace) -> None:
    """Read the lines, and write the table."""
    rows = []
    for part, label in (("aside", "Set aside"), ("tune", "Used to write the rules")):
        pairs = [(readings(text, right), right) for text, right in typed_lines(part)]
        exact, misread = (
            sum(got == right for got, right in pairs),
            sum(bool(got - right) for got, right in pairs),
        )
        low, high = Rate(exact, len(pairs)).ci95
        share = f"{exact} ({exact / len(pairs):.0%}; {low:.0%} to {high:.0%})"
        rows.append((label, len(pairs), share, len(pairs) - exact - misread, misread))
    header = ("Lines", "Count", "Understood (95% interval)", "Missed, wholly or in part", "Misread")
    work.write_table("docs/results/talk.md", "typed_lines", header, rows)
