"""Pages of るる鯖, old and new, as served or as a browser or an HTML library wrote them out again.

Only class names and the order of cells are relied on. The nuisance reports, which show IP addresses,
and the talk of the game master and the spectators are never read.
"""

import html
import re
from collections.abc import Iterator

from jinrolog.core.records import ActionKind, Channel, Fate
from jinrolog.core.roles import ROLE_BY_JAPANESE, Role, Side
from jinrolog.core.support.documents import Document
from jinrolog.scraper.readers.live_log import (
    WINNERS,
    BallotRow,
    DeathNotice,
    Entry,
    GameEnd,
    LiveLog,
    LivePost,
    LoggedBallot,
    LoggedLink,
    LoggedName,
    LoggedNightAction,
    OtherNotice,
    PhaseStart,
    Seat,
    without_spaces,
)
from jinrolog.scraper.readers.markup import Element, classes, parse_page, shown_text

_ROLE_MARKS = (  # the class of a role's name, and its letter in a ballot
    ("oc00", "村", Role.VILLAGER),
    ("oc01", "狼", Role.WEREWOLF),
    ("oc02", "占", Role.SEER),
    ("oc03", "霊", Role.MEDIUM),
    ("oc04", "狂", Role.POSSESSED),
    ("oc05", "狩", Role.BODYGUARD),
    ("oc06", "共", Role.FREEMASON),
    ("oc07", "狐", Role.HAMSTER),
    ("oc08", "信", Role.FANATIC),
    ("oc09", "背", Role.IMMORALIST),
    ("oc10", "猫", Role.NEKOMATA),
)
_ROLE_BY_MARK = {mark: role for *marks, role in _ROLE_MARKS for mark in marks}
_CHANNELS = {"wolf": Channel.WOLF, "joint": Channel.FREEMASON, "fox": Channel.HAMSTER}
_MONOLOGUE = "[独り言]"  # how old pages end a post made during the vote
_FATES = {
    "処刑され": Fate.EXECUTED,
    "無残な姿": Fate.ATTACKED,
    "猫又に": Fate.CURSED,
    "猫又の": Fate.CURSED,
    "突然死": Fate.SUDDEN,
    "殺害され": Fate.SUDDEN,
}
_NIGHT_ACTIONS = {
    "噛みました": ActionKind.ATTACK,
    "占いました": ActionKind.DIVINE,
    "護衛しま": ActionKind.GUARD,
}
_PHASE = re.compile(r"([0-9]{1,3})日目(?:の(?=[朝夜]になりました))?([朝昼夜])")
_TOOLTIP = re.compile(r"refer\('(.*?)',\s*'(.*)'\)", re.DOTALL)
_ROUTINE = re.compile(
    r"投票時間にな|夜が明けよう|夜になった…|平和な朝|再投票|スキップを選択|TIPS:|延長|ランダムに|村に入りました"
    r"|人の顔をした狼|観戦者|変更|設定され|ゲーム時間"
)


def is_ruru_page(text: str) -> bool:
    """Whether HTML has the site's numbered `div`s for the title or the phases."""
    return (
        re.search(r"""<div [^<>]{0,80}class\s*=\s*["']?d(?:11|1221|12150)\b""", text, re.IGNORECASE)
        is not None
    )


def read_ruru_page(document: Document) -> LiveLog:
    """One game."""
    root = parse_page(document)
    divs: dict[str, list[Element]] = {"d11": [], "d1221": [], "d12150": [], "d12151": []}
    for div in root.iter("div"):
        divs.get(next(iter(classes(div)), ""), []).append(div)
    heading = " ".join(shown_text(each) for each in [*divs["d11"], *root.iter("title")])
    named = re.search(r"No\.\s*([0-9]{1,9})\s*(?:「(.*?)」\s*村)?", heading)
    if named is None or not divs["d12151"]:
        raise document.error("it is a page of るる鯖, but not the log of a game; leave it out.")
    if len(divs["d1221"]) > 1 and len(set(re.findall(r"No\.\s*([0-9]{1,9})\s*「", heading))) > 1:
        raise document.error("it holds several games in one page; save each game's page by itself.")
    entries = tuple(_entries(divs["d12150"], divs["d12151"]))
    if not divs["d1221"]:
        state = "a" if any(isinstance(entry, GameEnd) for entry in entries) else "an unfinished"
        raise document.error(
            f"it is {state} るる鯖 page with no cast list; import the game's whole log once it has ended."
        )
    return LiveLog(
        "ruru", int(named[1]), named[2] or None, tuple(_seats(document, divs["d1221"][0])), entries
    )


def _seats(document: Document, panel: Element) -> Iterator[Seat]:
    """A seat is three cells, spread over two rows. The last may be an empty filler."""
    icons, names, states = (_with_class(panel, "td", name) for name in ("icon", "name", "val"))
    if len(names) != len(states):
        raise document.error("its cast list is damaged; get the page again.")
    for place, (cell, state) in enumerate(zip(names, states, strict=True)):
        if (span := cell.find(".//span")) is None:
            continue
        login = shown_text(cell, without=("span",)).strip().removeprefix("【").removesuffix("】")
        words = (without_spaces(shown_text(each)) for each in state.iter("span"))
        role = next((ROLE_BY_JAPANESE[word] for word in words if word in ROLE_BY_JAPANESE), None)
        pictures = icons[place].iter("img", "div") if place < len(icons) else ()
        dead = "dv" in classes(cell) or any("dead_icon" in each.get("class", "") for each in pictures)
        marked = (each for each in state.iter("span") if re.search(r"\boc[0-9]", each.get("class", "")))
        variant = next((without_spaces(shown_text(each)) for each in marked if role is None), None)
        yield Seat(
            shown_text(span).strip(), role, not dead, login or None, None if variant == "決定前" else variant
        )


def _entries(headings: list[Element], tables: list[Element]) -> Iterator[Entry]:
    """Oldest first. The site shows the newest first, unless the reader has turned the page over."""
    labels = [_PHASE.match(without_spaces(shown_text(heading))) for heading in headings]
    sections = [[entry for row in table.iter("tr") if (entry := _entry(row))] for table in tables]
    phases = [PhaseStart(int(label[1]), label[2] == "夜") if label else None for label in labels]
    phases += [None] * (len(sections) - len(phases))
    timeline = [phase for phase in phases if phase]
    step = 1 if len(timeline) > 1 and timeline[0] < timeline[-1] else -1
    for phase, section in list(zip(phases, sections, strict=False))[::step]:
        entries = section[::step]
        if phase and phase not in entries:  # its notice is broken, and would follow the night's deaths
            found_dead = (each for each in entries if isinstance(each, DeathNotice))
            entries.insert(
                0 if phase.night else sum(each.fate is Fate.ATTACKED for each in found_dead), phase
            )
        yield from entries


def _entry(row: Element) -> Entry | None:
    cells = list(row.iterchildren("td"))
    kind = next(iter(classes(cells[0])), "") if cells else ""
    if kind in ("cn", "cnd") and len(cells) > 1:
        return _post(cells[0], cells[1], dead=kind == "cnd")
    if kind in ("cs", "ca"):
        return _notice(cells[0])
    if kind == "cv" and "投票結果" in without_spaces(shown_text(cells[0], without=("table",))):
        return LoggedBallot(tuple(vote for inner in cells[0].iter("tr") if (vote := _ballot_row(inner))))
    return None


def _post(speaker: Element, body: Element, *, dead: bool) -> LivePost | None:
    names = _with_class(speaker, "span", "name")
    if not names or _with_class(speaker, "span", "gm"):
        return None
    role = next((_ROLE_BY_MARK[name] for name in classes(names[0]) if name in _ROLE_BY_MARK), None)
    marks = (_CHANNELS[name] for span in body.iter("span") for name in classes(span) if name in _CHANNELS)
    text = shown_text(body).strip("\n")
    channel = Channel.GRAVE if dead else next(marks, None)
    if channel is None and (_with_class(speaker, "span", "end") or text.endswith(_MONOLOGUE)):
        channel, text = Channel.PRIVATE, text.removesuffix(_MONOLOGUE)
    label = re.search("⑮|[0-9]{1,6}", shown_text(speaker, without=("span",)))
    links = tuple(map(_link, _with_class(body, "span", "ref")))
    name = LoggedName(shown_text(names[0]).strip(), role)
    return LivePost(name, channel, text, label[0] if label else "", links)


def _link(span: Element) -> LoggedLink:
    """The tooltip is HTML inside a string of JavaScript."""
    tooltip = _TOOLTIP.search(span.get("onmouseover", ""))
    speaker, text = (
        html.unescape(re.sub(r"<[^<>]*>|\\(.)", r"\1", part))
        for part in (tooltip.groups() if tooltip else ("", ""))
    )
    return LoggedLink(shown_text(span).strip(), speaker, text.removeprefix("「").removesuffix("」"))


def _ballot_row(row: Element) -> BallotRow | None:
    cells = list(row.iterchildren("td"))
    mentions = []
    for cell in cells[::2]:
        letter = re.search(r"\[(.)\]", shown_text(cell, without=("span",)))
        role = _ROLE_BY_MARK.get(letter[1]) if letter else None
        mentions += [LoggedName(shown_text(name).strip(), role) for name in _with_class(cell, "span", "name")]
    if (
        len(cells) != 3
        or len(mentions) != 2
        or not (received := re.search("[0-9]{1,3}", shown_text(cells[1])))
    ):
        return None
    return BallotRow(mentions[0], int(received[0]), mentions[1])


def _notice(cell: Element) -> Entry | None:
    """Names are taken out before the wording is matched, since a name can be any text."""
    shown = shown_text(cell).strip()
    names = []
    for span in _with_class(cell, "span", "name"):
        names.append(shown_text(span).strip())
        tail = span.tail
        span.clear()
        span.tail = tail
    words = without_spaces(shown_text(cell))
    if phase := _PHASE.match(words):
        return PhaseStart(int(phase[1]), phase[2] == "夜")
    if (won := re.match("「(..)」陣営の勝利", words)) and won[1] in WINNERS:
        return GameEnd(WINNERS[won[1]])
    if words.startswith("引き分けです") or "廃村になりました" in words:
        return GameEnd(Side.DRAW if words.startswith("引き分けです") else None)
    if words.startswith("「」さんは「」さんを"):
        found: Iterator[Entry] = (
            LoggedNightAction(kind, names[0], names[1])
            for cue, kind in _NIGHT_ACTIONS.items()
            if cue in words
        )
    else:
        about_one = words.startswith("「」さんは")
        found = (DeathNotice(names[0], fate) for cue, fate in _FATES.items() if about_one and cue in words)
    if len(names) >= words.count("「」") and (entry := next(found, None)):
        return entry
    return None if _ROUTINE.search(words) else OtherNotice(shown)


def _with_class(parent: Element, tag: str, name: str) -> list[Element]:
    return [element for element in parent.iter(tag) if name in classes(element)]
