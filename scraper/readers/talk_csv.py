"""Talk CSVs: `day,name,role,text`, one public post a row.

The village is named by the file (`village_g14.csv`), and the winner by its folder. A game with no winner,
no epilogue and a role that is not known is taken to be still in play.
"""

import hashlib
import re
from functools import cache

from jinrolog.core.characters import DUMMIES, full_name
from jinrolog.core.records import Channel, Fate, Post, Village
from jinrolog.core.roles import Role, Side
from jinrolog.core.support.documents import Document
from jinrolog.scraper.readers.inferred_deaths import StatedDeath, infer_deaths
from jinrolog.scraper.readers.talk_rows import Row, is_role_cell, read_rows, role_in
from jinrolog.scraper.sites.lands import LAND_BY_CODE

_WINNERS = {
    "villager_win": Side.VILLAGE,
    "wolf_win": Side.WEREWOLF,
    "fox_win": Side.HAMSTER,
    "draw": Side.DRAW,
}
_OPENING_POSTS = 20  # a game in play is known by these, so that it keeps its id as it grows
_STATED_DEATH = re.compile(r"\s*(?:死亡|died)\s*[:：]\s*(\w+)\s*", re.IGNORECASE)
_FATES = {"処刑": Fate.EXECUTED, "襲撃": Fate.ATTACKED, "突然死": Fate.SUDDEN, "不明": Fate.UNKNOWN}
_FATES |= {fate.value: fate for fate in _FATES.values()}
_VILLAGE_NAME = re.compile(r"(?:village[-_ ]?|^)([a-g])[-_]?([0-9]{1,4})(?![0-9a-z])", re.IGNORECASE)


def read_talk_csv(document: Document) -> Village:
    """One village, with the deaths that follow from who stops posting."""
    all_rows = read_rows(document)
    stated = _stated_deaths(document, all_rows)
    rows = [row for row in all_rows if _stated_fate(row) is None]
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
    roles = _roles(document, all_rows)
    played = {post.speaker for post in posts if post.day or not last_day}
    finished = bool(winner) or rows[-1].day == "エピローグ" or all(roles[name] for name in played)
    if not finished:  # once the night's victim is known, the next day has begun
        mornings = [day + (fate in (Fate.ATTACKED, Fate.UNKNOWN)) for day, fate in stated.values()]
        last_day = max([last_day, *mornings])
    else:
        last_day = max([last_day, *(death.day for death in stated.values())])
    deaths = infer_deaths(roles, posts, stated, last_day=last_day, winner=winner, finished=finished)
    named = _VILLAGE_NAME.search(document.parts[-1])
    land = LAND_BY_CODE[named[1].upper()] if named else None
    return Village(
        id=land.village_id(int(named[2]))
        if land and named
        else _id_by_content(posts if finished else posts[:_OPENING_POSTS]),
        source="csv",
        winner=winner,
        first_vote_day=2,
        last_day=last_day,
        players=deaths.players,
        posts=posts,
        actions=deaths.actions,
        collection=land.code if land else None,
        problem=deaths.problem,
        finished=finished,
    )


def _stated_fate(row: Row) -> Fate | None:
    """A row whose text is `死亡:処刑` or the like is no post, but says that the player died on that day."""
    found = _STATED_DEATH.fullmatch(row.text)
    return _FATES.get(found[1].lower()) if found else None


def _stated_deaths(document: Document, rows: list[Row]) -> dict[str, StatedDeath]:
    stated: dict[str, StatedDeath] = {}
    for row in rows:
        if not (found := _STATED_DEATH.fullmatch(row.text)):
            continue
        name, fate = full_name(row.name), _stated_fate(row)
        if fate is None and role_in(row.role):  # a real post can read like this
            continue
        if fate is None or not row.day.endswith("日目"):
            causes = ", ".join(_FATES)
            raise document.error(
                f"line {row.line} states a death as {found[1]}; give N日目 and one of {causes}."
            )
        day = int(row.day[:-2])
        own = [each for each in rows if full_name(each.name) == name and _stated_fate(each) is None]
        days = [
            int(each.day[:-2]) for each in rows if each.day.endswith("日目") and _stated_fate(each) is None
        ]
        if not own and name not in DUMMIES:
            raise document.error(
                f"line {row.line} states the death of {name}, who has no post; check the name."
            )
        posts_later = any(each.day.endswith("日目") and int(each.day[:-2]) > day for each in own)
        if (
            name in stated
            or (posts_later and name not in DUMMIES)
            or not 1 <= day <= max(days, default=0) + 1
        ):
            raise document.error(
                f"line {row.line} has {name} die on day {day}, which the other rows rule out; "
                "give the last day on which they were alive."
            )
        stated[name] = StatedDeath(day, fate)
    return stated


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
        name, role = full_name(written), role_in(word)
        if not name:
            raise document.error(f"line {line} names no speaker; the columns must be day,name,role,text.")
        if role is None and not is_role_cell(word):
            known = ", ".join(role.japanese for role in Role)
            raise document.error(f"line {line} has the role {word[:20]!r}; use {known}, 妖狐 or 不明.")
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
