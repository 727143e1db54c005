"""Jindolf XML, as JinArchiver writes it. No DTD is fetched and no entity is expanded."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from lxml import etree

from jinrolog.core.characters import full_name
from jinrolog.core.errors import InputError
from jinrolog.core.records import ActionKind, Channel, Fate, Village
from jinrolog.core.roles import Role, Side
from jinrolog.core.support.documents import Document
from jinrolog.scraper.readers.bbs_periods import (
    Arrival,
    BbsPost,
    Choice,
    DayDeath,
    Ending,
    Item,
    MorningNotice,
    Period,
    RevealedRole,
    RolesInPlay,
    Survivors,
    UnknownNotice,
)
from jinrolog.scraper.readers.bbs_village import ATTACK_CRY, UNDISCLOSED, build_village
from jinrolog.scraper.readers.markup import Element
from jinrolog.scraper.sites.lands import LAND_BY_PATH

_NAMESPACE = re.compile(r"jindolf\.[a-z.]+/xml/ns/[0-9]+")
_ROLES = {
    "innocent": Role.VILLAGER,
    "wolf": Role.WEREWOLF,
    "seer": Role.SEER,
    "shaman": Role.MEDIUM,
    "madman": Role.POSSESSED,
    "hunter": Role.BODYGUARD,
    "frater": Role.FREEMASON,
    "hamster": Role.HAMSTER,
}
_CHOICES = {"vote": ActionKind.VOTE, "judge": ActionKind.DIVINE, "guard": ActionKind.GUARD}
_ENDINGS = {"winVillage": Side.VILLAGE, "winWolf": Side.WEREWOLF, "winHamster": Side.HAMSTER, "panic": None}
_ROUTINE = {"startEntry", "startMirror", "startAssault", "askEntry", "askCommit", "noComment"} | {
    "stayEpilogue",
    "gameOver",
    "shortMember",
}
_AS_BROWSERS_DECODE = str.maketrans("〜‖−¢£¬—", "～∥－￠￡￢―")
_AS_TYPED = str.maketrans("‾¥", "~\\")  # JinArchiver writes these for the ASCII signs, in every land
_HREF = "{http://www.w3.org/1999/xlink}href"


@dataclass(frozen=True, slots=True)
class SplitPart:
    """One file of an archive that Moltonf split up.

    The village's own file `needs` the files of its periods, by name. A period's file needs none.
    """

    document: Document
    needs: tuple[str, ...] = ()


def is_jindolf(head: str) -> bool:
    """Whether the text is XML in one of Jindolf's namespaces, or names its root as Jindolf does."""
    return head.lstrip().startswith("<") and bool(
        _NAMESPACE.search(head) or re.search(r"<(?:!DOCTYPE )?village\b", head)
    )


def read_jindolf(document: Document) -> Village | SplitPart:
    """One village, or one file of a split archive for `join_split_archive`."""
    root = _parse(document)
    if _tag(root) == "period":
        return SplitPart(document)
    needs = tuple(filter(None, map(_linked_file, root.iterchildren("{*}period"))))
    return SplitPart(document, needs) if needs else _village(document, root, {})


def join_split_archive(village: Document, periods: Mapping[str, Document]) -> Village:
    """The village whose periods lie in files of their own, given by name."""
    return _village(village, _parse(village), periods)


def _linked_file(period: Element) -> str:
    """The name of the file that holds an empty period. A link is never followed, only matched by name."""
    return "" if len(period) else PurePosixPath(period.get(_HREF, "")).name


def _village(document: Document, root: Element, files: Mapping[str, Document]) -> Village:
    if _tag(root) != "village":
        raise document.error("its root is not <village>; give the XML of one village.")
    land = LAND_BY_PATH.get(root.get("landId", ""))
    if land is None:
        raise document.error(f"its landId is not one of {', '.join(LAND_BY_PATH)}; only 人狼BBS is read.")
    reader = _ElementReader(document, root)
    periods = []
    for element in root.iterchildren("{*}period"):
        if file := files.get(_linked_file(element)):
            periods.append(_ElementReader(file, root).period(_parse(file)))
        else:
            periods.append(reader.period(element))
    periods.sort(key=lambda period: period.day)
    if not periods or len({period.day for period in periods}) < len(periods):
        raise document.error("it has no period, or two for one day; archive the village again.")
    village = build_village(
        land,
        reader.number(root, "vid", digits=5),
        periods,
        source="jindolf",
        title=re.sub(r"^[A-G]?[0-9]+(?:\s+|$)", "", root.get("fullName", "").translate(_AS_TYPED)) or None,
        last_day=max(periods[-1].day - periods[-1].epilogue, 0),
        in_play=root.get("state") in ("prologue", "progress") and not periods[-1].epilogue,
    )
    if root.get("isValid", "").strip() in ("false", "0"):
        return replace(village, problem="the archive marks the village as having no valid result")
    return village


def _parse(document: Document) -> Element:
    text = document.text().lstrip()
    prolog = re.split(r"<(?:\w+:)?(?:village|period)\b", text, maxsplit=1)[0]
    refusal = document.error("it declares XML entities, which are never expanded; archive the village again.")
    if "<!ENTITY" in prolog:
        raise refusal
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
    )
    try:
        root = etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        raise document.error(
            f"its XML is broken or cut off at line {error.lineno}; get the file again."
        ) from None
    if next(root.iter(etree.Entity), None) is not None:
        raise refusal
    return root


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


class _ElementReader:
    """Turns elements into items, knowing the village's avatars."""

    def __init__(self, document: Document, root: Element) -> None:
        self._document = document
        self._names = {
            avatar.get("avatarId"): full_name(avatar.get("fullName", ""))
            for avatar in root.iterfind("{*}avatarList/{*}avatar")
        }
        self._from_shift_jis = root.get("origencoding") == "Shift_JIS"

    def number(self, element: Element, attribute: str, *, digits: int) -> int:
        value = element.get(attribute, "").strip()
        if not value.isdecimal() or len(value) > digits:
            raise self._bad(element, attribute)
        return int(value)

    def period(self, element: Element) -> Period:
        partial = element.get("disclosure", "complete") != "complete"
        return Period(
            self.number(element, "day", digits=2),
            element.get("type") == "epilogue",
            tuple(item for child in element for item in self._items(child)),
            UNDISCLOSED if partial else None,
        )

    def _items(self, element: Element) -> Iterator[Item]:
        tag = _tag(element)
        if tag == "talk":
            if element.get("type") not in set(Channel):
                raise self._bad(element, "type")
            yield BbsPost(self._name(element), Channel(element.get("type", "")), self._text(element))
        elif tag == "assault":  # JinArchiver takes jokes for attacks too, so it is read as the post it was
            yield BbsPost(
                self._name(element, "byWhom"), Channel.WOLF, self._name(element, "target") + ATTACK_CRY
            )
        elif tag in _CHOICES:
            yield Choice(_CHOICES[tag], self._name(element, "byWhom"), self._name(element, "target"))
        elif tag in ("counting", "counting2", "execution"):
            yield from (item for vote in element.iterchildren("{*}vote") for item in self._items(vote))
            if element.get("victim"):
                yield DayDeath(self._name(element, "victim"), Fate.EXECUTED)
        elif tag == "playerList":
            for player in element.iterchildren("{*}playerInfo"):
                alive = player.get("survive") in ("true", "1")
                yield RevealedRole(
                    self._name(player),
                    player.get("playerId", "").translate(_AS_TYPED),
                    alive,
                    _ROLES.get(player.get("role", "")),
                )
        elif tag not in _ROUTINE:
            yield self._announcement(element, tag)

    def _announcement(self, element: Element, tag: str) -> Item:
        names = tuple(map(self._name, element.iterchildren("{*}avatarRef")))
        match tag:
            case "onStage" | "checkout" | "vanish":
                return Arrival(self._name(element), stays=tag == "onStage")
            case "suddenDeath":
                return DayDeath(self._name(element), Fate.SUDDEN)
            case "murdered" | "noMurder":
                return MorningNotice(names)
            case "survivor":
                return Survivors(names)
            case "openRole":
                return RolesInPlay(
                    tuple(
                        role for heads in element.iterchildren("{*}roleHeads") for role in self._roles(heads)
                    )
                )
        return Ending(_ENDINGS[tag]) if tag in _ENDINGS else UnknownNotice(self._text(element) or f"<{tag}>")

    def _roles(self, heads: Element) -> list[Role]:
        if heads.get("role") not in _ROLES:
            raise self._bad(heads, "role")
        return [_ROLES[heads.get("role", "")]] * self.number(heads, "heads", digits=2)

    def _name(self, element: Element, attribute: str = "avatarId") -> str:
        name = self._names.get(element.get(attribute))
        if name is None:
            raise self._bad(element, attribute)
        return name

    def _text(self, element: Element) -> str:
        text = "\n".join(map(_line, element.iterchildren("{*}li"))).rstrip("\n").translate(_AS_TYPED)
        return text.translate(_AS_BROWSERS_DECODE) if self._from_shift_jis else text

    def _bad(self, element: Element, attribute: str) -> InputError:
        place = f"<{_tag(element)}> in line {element.sourceline}"
        return self._document.error(f"{place} has no valid {attribute}; archive the village again.")


def _line(line: Element) -> str:
    if not len(line):
        return line.text or ""
    return (line.text or "") + "".join(_raw_character(raw) + (raw.tail or "") for raw in line)


def _raw_character(raw: Element) -> str:
    """The character that the site sent, if cp932 has it, or else the archive's stand-in."""
    try:
        character = bytes.fromhex(raw.get("hexBin", "")).decode("cp932")
    except ValueError:
        character = ""
    exact = raw.get("encoding", "Shift_JIS") == "Shift_JIS" and character and character.isprintable()
    return character if exact else raw.text or ""
