"""The tables of accuracy.md: extraction against labels, and against recorded nights and ballots."""

from collections import Counter
from collections.abc import Iterator
from math import isnan
from pathlib import Path
from time import process_time
from typing import Any

from benchmarks.rebuild.workspace import Workspace
from jinrolog.core import EventKind, Role, Store, Village
from jinrolog.core.records import ActionKind, Basis, Channel
from jinrolog.core.replay import replay, seats_of
from jinrolog.core.support.intervals import Rate
from jinrolog.extractors import compare_filters, evaluate
from jinrolog.extractors.listener import heard_events
from jinrolog.extractors.scoring.splits import split_of

PAGE = "docs/results/accuracy.md"
NAMES = {
    "ruru": "るる鯖",
    "wakamete": "わかめて",
    "aiwolf-nl": "Contest, Japanese",
    "english": "Contest, English",
}
WISHES = Path(__file__).parents[1] / "labels" / "wishes.tsv"
WISH_KINDS = (EventKind.CALL_EXECUTE, EventKind.DECIDE_EXECUTE, EventKind.WILL_VOTE)
RESULTS = {Role.SEER: EventKind.DIVINED, Role.MEDIUM: EventKind.IDENTIFIED}


def run(work: Workspace) -> None:
    with_labels(work)
    wishes(work)
    without_labels(work)


def with_labels(work: Workspace) -> None:
    labels = work.source("labels")
    with Store(work.database("bbs"), read_only=True) as store:
        tune = evaluate(store, labels, split="tune").scores.set_index("kind")
        by_filters = compare_filters(store, labels, split="check", jobs=work.jobs)
    rows = [
        (
            f"`{row['kind']}`",
            *(row[count] for count in ("correct", "found", "labelled")),
            with_interval(row, "precision"),
            with_interval(row, "recall"),
            f"{row['f1']:.3f}",
            f"{tune['f1'][row['kind']]:.3f}",
        )
        for row in by_filters["all"].scores.to_dict("records")
    ]
    header = ("Row", "Correct", "Found", "Labelled", "Precision", "Recall", "F1", "F1 on `tune`")
    work.write_table(PAGE, "labels", header, rows)
    baselines = [
        (f"`--filters {name}`", *(f"{row.precision:.3f} / {row.recall:.3f}" for row in scores))
        for name in ("none", "paper")
        for scores in [by_filters[name].scores.head(2).itertuples()]
    ]
    paper = ("Hirata et al., on their own games and labels", "0.984 / 0.984", "0.832 / 0.878")
    work.write_table(PAGE, "filters", ("", "`co`", "`decision`"), [*baselines, paper])


def wishes(work: Workspace) -> None:
    files = {"200 with ▼, held out": WISHES}
    if work.data and (second := work.data / "bbs-g" / "opinions" / "labels.tsv").exists():
        files["400 of `tune`, most with an opinion word; their errors were read"] = second
    rows = [(name, *wish_scores(work, file)) for name, file in files.items()]
    work.write_table(PAGE, "wishes", ("Model-labelled posts", "Precision", "Recall"), rows)


def wish_scores(work: Workspace, file: Path) -> tuple[str, str]:
    """A line of the `file` is `village:post`, and then a tab and `wish:name` if the post has a wish."""
    rows = [line.split("\t") for line in file.read_text(encoding="utf-8").splitlines()]
    labels = {post: {mark[5:] for mark in marks if mark.startswith("wish:")} for post, *marks in rows}
    found, right = Counter[bool](), Counter[bool]()
    with Store(work.database("bbs"), read_only=True) as store:
        for village in store.villages(sorted({post.partition(":")[0] for post in labels})):
            said = [(e, (e.target or "").split()[-1]) for e in village.events if e.kind in WISH_KINDS]
            for post in village.posts:
                if (wished := labels.get(f"{village.id}:{post.post_no}")) is not None:
                    that_day = {name for e, name in said if (e.day, e.speaker) == (post.day, post.speaker)}
                    found.update(name in that_day for name in wished)
                    right.update(name in wished for name in {n for e, n in said if e.post_no == post.post_no})
    return share(right[True], right.total()), share(found[True], found.total())


def without_labels(work: Workspace) -> None:
    scores: list[dict[Any, Any]] = []
    held_out: dict[str, list[Village]] = {source: [] for source in NAMES}
    for corpus in ("live", "prose", "english"):
        with Store(work.database(corpus), read_only=True) as store:
            table = evaluate(store, listen=True).scores
            scores += (table.assign(source=corpus) if corpus in NAMES else table).to_dict("records")
            for village in store.villages(one for one in store.village_ids() if split_of(one) == "check"):
                held_out[corpus if corpus in NAMES else village.source].append(village)
    rows = [
        (
            NAMES[row["source"]],
            f"`{row['split']}`",
            row["villages"],
            *(share(row[hits], row["due"]) for hits in ("found", "heard")),
            share(row["wrong"], row["reported"]),
            row["unclaimed"],
        )
        for split in ("check", "tune")
        for row in scores
        if row["split"] == split
    ]
    header = ("Source", "Split", "Games", "Found", "Heard by the end of the day", "Wrong", "Unclaimed")
    work.write_table(PAGE, "due-results", header, rows)
    header = ("Source", "True claimant's days", "False claimant's days", "Declared votes", "Partners")
    work.write_table(PAGE, "other-checks", header, (other_checks(*each) for each in held_out.items()))
    games = held_out["aiwolf-nl"]
    started = process_time()
    for village in games:
        heard_events(village)
    lines = sum(post.channel is Channel.PUBLIC for village in games for post in village.posts)
    milliseconds = 1000 * (process_time() - started) / lines
    work.write_block(PAGE, "listener-speed", f"The listener takes {milliseconds:.0f} ms of CPU time a line.")


def other_checks(source: str, villages: list[Village]) -> tuple[str, ...]:
    cases = Counter(case for village in villages for case in checked_cases(village))
    checks = ("true", "false", "vote", "partner")
    return NAMES[source], *(share(cases[c, True], cases[c, True] + cases[c, False]) for c in checks)


def checked_cases(village: Village) -> Iterator[tuple[str, bool]]:
    """Each case of a check, and whether it came out well."""
    roles, seats = {player.name: player.role for player in village.players}, seats_of(village)
    final = replay(village)
    told = {(event.day, event.speaker, event.kind) for event in village.events}
    for day, speaker in {
        (post.day, post.speaker) for post in village.posts if post.channel is Channel.PUBLIC
    }:
        claimed = final.evening(day).claimed(seats[speaker]) if speaker in seats else None
        if claimed in RESULTS and day >= village.first_vote_day + (claimed is Role.MEDIUM):
            yield "true" if roles[speaker] is claimed else "false", (day, speaker, RESULTS[claimed]) in told
    ballots = {
        (vote.day, vote.actor): vote.target
        for vote in village.actions
        if vote.kind is ActionKind.VOTE and vote.basis is Basis.RECORDED and not vote.revote
    }
    for event in village.events:
        if event.kind is EventKind.WILL_VOTE and (event.day, event.speaker) in ballots:
            yield "vote", ballots[event.day, event.speaker] == event.target
        if event.kind is EventKind.CO and event.target and roles[event.speaker] is Role.FREEMASON:
            yield "partner", roles[event.target] is Role.FREEMASON


def share(hits: int, total: int) -> str:
    if not total:
        return "-"
    low, high = Rate(hits, total).ci95
    return f"{hits} of {total}, {hits / total:.1%} ({low:.0%}-{high:.0%})"


def with_interval(row: dict[Any, Any], measure: str) -> str:
    value, low, high = (row[measure + end] for end in ("", "_low", "_high"))
    return "" if isnan(value) else f"{value:.3f} ({low:.3f}-{high:.3f})"
