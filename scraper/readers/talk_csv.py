"""Talk CSVs: `day,name,role,text`, one public post a row.

The village is named by the file (`village_g14.csv`), and the winner by its folder.
"""

import hashlib
import re
from functools import cache

from jinrolog.core.characters import full_name
from jinrolog.core.records import Channel, Post, Village
from jinrolog.core.roles import ROLE_BY_JAPANESE, Role, Side
from jinrolog.scraper.documents import Document
from jinrolog.scraper.lands import LAND_BY_CODE
from jinrolog.scraper.readers.inferred_deaths import infer_deaths
from jinrolog.scraper.readers.talk_rows import Row, read_rows

_WINNERS = {"villager_win": Side.VILLAGE, "wolf_win": Side.WEREWOLF}
_VILLAGE_NAME = re.compile(r"(?:village[-_ ]?|^)([a-g])[-_]?([0-9]{1,4})(?![0-9a-z])", re.IGNORECASE)


def read_talk_csv(document: Document) -> Village:
    """One village, with the deaths that follow from who stops posting."""
    rows = read_rows(document)
    if not any(row.text for row in rows):
        raise document.error("it has no whole row of day,name,role,text; check that it is a talk CSV.")
    days = _days(document, rows)
    last_day = max((day for day, row in zip(days, rows, strict=True) if row.day != "エピローグ"), default=0)
    tidy = cache(full_name)
    posts = tuple(
        Post(number, day, tidy(row.name), Channel.PUBLIC, row.text)
        for number, (day, row) in enumerate(zip(days, rows, strict=True), 1)
    )
    winner = _winner(document)
    deaths = infer_deaths(_roles(document, rows), posts, last_day, winner)
    named = _VILLAGE_NAME.search(document.parts[-1])
    land = LAND_BY_CODE[named[1].upper()] if named else None
    return Village(
        id=land.village_id(int(named[2])) if land and named else _id_by_content(posts),
        source="csv",
        winner=winner,
        first_vote_day=2,
        last_day=last_day,
        players=deaths.players,
        posts=posts,
        actions=deaths.actions,
        collection=land.code if land else None,
        problem=deaths.problem,
    )


def _days(document: Document, rows: list[Row]) -> list[int]:
    days: list[int] = []
    label, day = "プロローグ", 0
    for row in rows:
        if row.day != label:
            new = 0 if row.day == "プロローグ" else day + 1 if row.day == "エピローグ" else int(row.day[:-2])
            if new < day or label == "エピローグ":
                raise document.error(
                    f"line {row.line} goes back from {label} to {row.day}; "
                    "a file must hold one village, in the order of its posts."
                )
            label, day = row.day, new
        days.append(day)
    return days


def _roles(document: Document, rows: list[Row]) -> dict[str, Role | None]:
    roles: dict[str, Role | None] = {}
    first_lines = {(row.name, row.role): row.line for row in reversed(rows)}
    for (written, word), line in sorted(first_lines.items(), key=lambda item: item[1]):
        name, role = full_name(written), ROLE_BY_JAPANESE.get(word)
        if not name:
            raise document.error(f"line {line} names no speaker; the columns must be day,name,role,text.")
        if word and role is None:
            raise document.error(
                f"line {line} has the role {word[:20]!r}; use {', '.join(ROLE_BY_JAPANESE)}."
            )
        if role and roles.get(name) not in (None, role):
            raise document.error(f"line {line} gives {name} a second role; a file must hold one village.")
        roles[name] = role or roles.get(name)
    return roles


def _winner(document: Document) -> Side | None:
    """By the folder that holds the file or its container, or by a container named like such a folder."""
    for part, folder in zip(document.parts[-2::-1], reversed(document.folders()), strict=True):
        if folder.lower() in _WINNERS or part == folder:
            return _WINNERS.get(folder.lower())
    return None


def _id_by_content(posts: tuple[Post, ...]) -> str:
    talk = "\n".join(f"{post.day},{post.speaker},{post.text}" for post in posts)
    return f"csv-{hashlib.sha256(talk.encode()).hexdigest()[:12]}"
