"""What a step of the rebuild is given: the real games, their databases, and a way to write into the docs."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks.rebuild.corpora import CORPORA, build_database, locate
from jinrolog.core.errors import InputError
from jinrolog.core.support.files import write_file

ROOT = Path(__file__).parents[2]

_FIGURE = re.compile(r"(\*\*)?[-+±−]?[\d.,]+\S{0,2}( .*)?|[-–—]?")


@dataclass(frozen=True)
class Workspace:
    """`data` holds the public sources, `folder` the databases made from them, and `root` the project."""

    data: Path | None
    folder: Path
    jobs: int | None = None
    root: Path = ROOT

    def source(self, name: str) -> Path:
        """The folder of one public source: a key of `corpora.SOURCES`, such as `labels`."""
        return locate(self.data, name)

    def database(self, corpus: str) -> Path:
        """The imported and extracted games of a key of `corpora.CORPORA`: bbs, live, contests or prose.

        The file is made on first use and then kept. Delete it after a change to a reader or to extraction.
        """
        path = self.folder / f"{corpus}.duckdb"
        if not path.exists():
            build_database(CORPORA[corpus], self.data, path, self.jobs)
        return path

    def write_table(
        self, page: str, name: str, header: Sequence[str], rows: Iterable[Sequence[object]]
    ) -> None:
        """Write a Markdown table as the block `name` of a page. Columns of figures are aligned right."""
        cells = [[str(cell) for cell in row] for row in rows]
        rules = [
            "--:" if place and all(_FIGURE.fullmatch(row[place]) for row in cells) else "---"
            for place in range(len(header))
        ]
        head, *body = (f"| {' | '.join(row)} |" for row in (header, *cells))
        self.write_block(page, name, "\n".join([head, f"|{'|'.join(rules)}|", *body]))

    def write_block(self, page: str, name: str, text: str) -> None:
        """Replace what stands between `<!-- rebuild: NAME -->` and the next `<!-- end -->` of a page."""
        path, opening, closing = self.root / page, f"<!-- rebuild: {name} -->\n", "<!-- end -->"
        before, _, rest = path.read_text(encoding="utf-8").partition(opening)
        old, closed, after = rest.partition(closing)
        if not closed or "<!-- rebuild:" in old:
            raise InputError(page, f"it lacks the block {name}; add {opening.strip()} and {closing}.")
        write_file(path, f"{before}{opening}{text.strip()}\n{closing}{after}")
