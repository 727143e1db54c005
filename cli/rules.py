"""The rule writer's tools: `jinrolog rules` and `jinrolog candidates`."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated, Any

import typer

from jinrolog.cli.options import AsJson, Database, Jobs, RuleFiles
from jinrolog.cli.output import print_json, print_table, progress, records, say

commands = typer.Typer()


@commands.command("rules")
def rules_command(
    db: Annotated[
        Path | None, typer.Option("--db", metavar="FILE", help="Count each rule's hits in this database.")
    ] = None,
    annotations: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Labels, to measure each rule's precision.")
    ] = None,
    rules: RuleFiles = None,
    jobs: Jobs = None,
    as_json: AsJson = False,
) -> None:
    """List the rules, with their hits and precision."""
    from jinrolog.core import Store
    from jinrolog.extractors import audit_rules

    with Store(db, read_only=True) if db else nullcontext() as store, progress("Matching") as shown:
        table = audit_rules(store, annotations, rules=rules or (), jobs=jobs, progress=shown)
    rows = records(table)
    if as_json:
        print_json(rows)
        return
    columns = ["id", "kind", "strength"]
    columns += ["hits", "kept"] if db else []
    columns += ["correct", "judged", "precision"] if annotations else []
    columns += ["covered_by"] if table["covered_by"].notna().any() else []
    columns += ["example"]
    print_table(f"{len(rows)} rules", columns, ([_cell(row[name]) for name in columns] for row in rows))


@commands.command("candidates")
def candidates_command(
    db: Database,
    villages: Annotated[list[str] | None, typer.Argument(help="Only these villages, such as G014.")] = None,
    as_json: AsJson = False,
) -> None:
    """List posts of true seers and mediums that probably hold a result no rule read."""
    from jinrolog.core import Store
    from jinrolog.extractors import find_candidates

    with Store(db, read_only=True) as store, progress("Searching") as shown:
        table = find_candidates(store, villages=villages or None, progress=shown)
    rows = records(table)
    if as_json:
        print_json(rows)
        return
    for row in rows:
        guess = f", perhaps {row['target']} {row['species']}" if row["target"] else ""
        say(f"{row['village']}:{row['post_no']}  day {row['day']}, {row['role']} {row['speaker']}{guess}")
        say(f"    {row['text']}")
    say(f"Posts found: {len(rows):,}")


def _cell(value: Any) -> object:
    if isinstance(value, float):
        return f"{value:.3f}"
    return f"{value:,}" if isinstance(value, int) else value
