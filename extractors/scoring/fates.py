"""Reading a table of true fates, against which inferred ones can be checked."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

from jinrolog.core.characters import full_name
from jinrolog.core.errors import InputError
from jinrolog.core.records import Basis, Fate, Player, Village
from jinrolog.core.support.files import StrPath
from jinrolog.extractors.scoring.labels import plain, village_id

_COLUMNS = ("village", "name", "fate")
_CAUSES = {"処刑死": Fate.EXECUTED, "襲撃死": Fate.ATTACKED, "突然死": Fate.SUDDEN}
_DEATH = re.compile(f"([1-9][0-9]?)d({'|'.join(_CAUSES)})")
_FIRST_VOTE_DAY = 2


def read_fates(path: StrPath) -> list[Village]:
    """Read a tab-separated table with the columns `village`, `name` and `fate`, as villages without talk.

    A fate is `生存`, or the morning that showed the death and its cause: `5d処刑死`, `3d襲撃死`, `4d突然死`.
    """
    rows = csv.DictReader(io.StringIO(_text(Path(path)), newline=None), delimiter="\t", restval="")
    fates: dict[str, dict[str, tuple[Fate, int]]] = defaultdict(dict)
    try:
        rows.fieldnames = [plain(column).lower() for column in rows.fieldnames or ()]
        if not set(_COLUMNS) <= set(rows.fieldnames):
            raise ValueError(f"lacks the tab-separated headings {', '.join(_COLUMNS)}")
        for row in rows:
            if cells := _cells(row):
                village, name, fate = cells
                if fates[village].setdefault(name, fate) != fate:
                    raise ValueError(f"gives {name} of {village} a second fate")
    except (ValueError, csv.Error) as error:
        raise InputError(path, f"line {rows.line_num or 1} {error}; correct it.") from None
    if not fates:
        raise InputError(path, "it holds no fates; add a row for each player.")
    return [_village(village, players) for village, players in sorted(fates.items())]


def _text(path: Path) -> str:
    try:
        content = path.read_bytes()
        return content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except OSError as error:
        raise InputError(path, f"it cannot be read ({error.strerror}); check the path.") from None
    except UnicodeError:
        raise InputError(path, "it is not UTF-8 text; save it as UTF-8.") from None


def _cells(row: Mapping[str, str]) -> tuple[str, str, tuple[Fate, int]] | None:
    """The village, the name, and the fate with the last day lived. An empty row gives None."""
    written, name, fate = (plain(row[column]) for column in _COLUMNS)
    if not (written or name or fate):
        return None
    village, death = village_id(written), _DEATH.fullmatch(fate.lower())
    if not village or not name:
        raise ValueError("needs a village such as G044 and a name")
    if not death and fate != "生存":
        raise ValueError(f"has the fate {fate!r}, which is neither 生存 nor like 5d処刑死")
    return village, full_name(name), (_CAUSES[death[2]], int(death[1]) - 1) if death else (Fate.SURVIVED, 0)


def _village(village: str, fates: Mapping[str, tuple[Fate, int]]) -> Village:
    last_day = max(day for _, day in fates.values())
    players = tuple(
        Player(name, None, last_day if fate is Fate.SURVIVED else day, fate, Basis.RECORDED)
        for name, (fate, day) in fates.items()
    )
    return Village(village, "fates", None, _FIRST_VOTE_DAY, last_day, players)
