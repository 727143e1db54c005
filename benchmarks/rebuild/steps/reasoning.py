"""How often the reasoner is right on the real villages, read without hindsight."""

from collections import Counter
from functools import partial

from benchmarks.rebuild.workspace import Workspace
from jinrolog.analysis.logic.clues import ClueKind
from jinrolog.analysis.logic.measuring import DayRecord, day_record, objections
from jinrolog.analysis.logic.stored import daily_worlds
from jinrolog.core import Store, Village
from jinrolog.core.support.intervals import Rate
from jinrolog.core.support.parallel import ordered_map
from jinrolog.extractors.pipeline import reader_for
from jinrolog.extractors.public import Reader

CAUSES = {
    "a false claim by the village": {ClueKind.CLAIM},
    "a hidden seer or medium": {ClueKind.TRUE_ONE_CLAIMS},
    "a true claimant's report": {ClueKind.RESULT, ClueKind.PARTNER, ClueKind.GUARD},
    "the deaths": {ClueKind.DEATHS, ClueKind.DUMMY, ClueKind.GOES_ON},
}


def measure(read: Reader, village: Village) -> list[tuple[DayRecord, set[ClueKind]]]:
    """Each day's record, with the kinds of clue that rule out the true deal."""
    if village.problem or not all(player.role for player in village.players):
        return []
    return [
        (day_record(village, worlds), {clue.kind for clues in objections(village, worlds) for clue in clues})
        for worlds in daily_worlds(village, read)
    ]


def column(measured: list[tuple[DayRecord, set[ClueKind]]]) -> dict[str, str]:
    days, total = [day for day, _ in measured], Counter[str]()
    for day in days:
        for name in ("werewolves", "humans", "wrong", "fakes", "broken_fakes", "broken_true"):
            total[name] += len(getattr(day, name))
    species, broken = total["werewolves"] + total["humans"], total["broken_fakes"] + total["broken_true"]
    right = species - total["wrong"]
    rates = {
        "**Certain statements that are true**": Rate(right + total["broken_fakes"], species + broken),
        "… on a species": Rate(right, species),
        "… that a claim is broken": Rate(total["broken_fakes"], broken),
        "Coverage: the living called certain": Rate(species, sum(day.alive for day in days)),
        "Coverage: fakes called broken": Rate(total["broken_fakes"], total["fakes"]),
        "Days without a world": Rate(sum(not day.fits for day in days), len(days)),
        "Days without the true deal": Rate(sum(not day.true_deal_fits for day in days), len(days)),
    }
    for cause, kinds in CAUSES.items():
        rates[f"… for {cause}"] = Rate(sum(bool(found & kinds) for _, found in measured), len(days))
    return {name: f"{rate.hits / rate.total:.1%} of {rate.total:,}" for name, rate in rates.items()}


def run(work: Workspace) -> None:
    columns = []
    for corpus in ("bbs", "live"):
        with Store(work.database(corpus), read_only=True) as store:
            villages = ordered_map(partial(measure, reader_for(store)), store.villages(), jobs=work.jobs)
            columns.append(column([day for days in villages for day in days]))
    rows = [(name, *(one[name] for one in columns)) for name in columns[0]]
    work.write_table("docs/results/reasoning.md", "truth", ("", "人狼BBS", "Live sites"), rows)
