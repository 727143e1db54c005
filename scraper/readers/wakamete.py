"""Games of わかめて, as pages or as the text that a browser copies from one.

Both forms are first brought to rows of cells. No attribute of a page is read, so neither is the
password that a page saved during play holds.
"""

import re
from collections.abc import Iterator, Sequence
from typing import TypeAlias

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
    LoggedName,
    LoggedNightAction,
    OtherNotice,
    PhaseStart,
    Revival,
    Seat,
    Variant,
    without_spaces,
)
from jinrolog.scraper.readers.markup import parse_page, shown_text

_Row: TypeAlias = list[str]

_CAST_HEADING = re.compile(
    r"◆(?:\s|&nbsp;|<[^<>]*>){0,20}村人たち(?!さん).{0,3000}?(?:生存中|（死\s*亡）)", re.DOTALL
)
_SECTION = re.compile(r"\s*◆\s*(村人たち|出来事|幽霊の間)(?!さん)")
_TITLE = re.compile(r"[～〜~]\s*(.*?)\s*[～〜~]\s*([0-9]{1,9})番地")
_CLOSED = re.compile(r"日目\s*（終了")
_STATE = re.compile(r"（(生存中|死\s*亡)）")
_SPEAKER = re.compile(r"◆\s*(.*?)\s*さん\s*(の遠吠え|の会話|の念話|の独り言)?", re.DOTALL)
_CHANNELS = {
    "の遠吠え": Channel.WOLF,
    "の会話": Channel.FREEMASON,
    "の念話": Channel.HAMSTER,
    "の独り言": Channel.PRIVATE,
}
_NAME_END_OR_GROUP = "さん(?:の遠吠え|の会話|の念話|の独り言)?|ゲームマスター|狼たち|狼の遠吠え"
_POST_START = re.compile(rf"◆(?:[^\t]*{_NAME_END_OR_GROUP}) ?\t「")
_POST_START_WITH_SPACES = re.compile(rf"^(◆(?:[^「]{{0,80}}?{_NAME_END_OR_GROUP})) +「")
_VOTE = re.compile(r"(.*?)\s*さん\s*\t\s*(\d{1,3})\s*票\s*\t\s*投票先\s*→\s*(.*?)\s*さん")
_VOTE_WITH_SPACES = re.compile(r"(.{0,80}?さん) +(\d{1,3} ?票) +(投票先.*)")
_PHASE = re.compile(r"(\d{1,3})日目の([朝夜])となりました")
_BALLOT = re.compile(r"\d{1,3}日目\s*投票結果")
_DEATH = re.compile(
    r"(.*?)\s*さんは\s*(?:村民協議の結果|翌日|都合により|(?=猫又))\s*(処刑|無残な姿|突然死|猫又の|に\s*死体)"
)
_REVIVAL = re.compile(r"(.*?)\s*さん[はが].{0,12}奇跡的に\s*生き返")
_ANNOUNCED_VARIANT = re.compile("(死神手帳|デビトリ)(?!.{0,6}(?:なし|無し|ありません))")
_FATES = {"処刑": Fate.EXECUTED, "無残な姿": Fate.ATTACKED, "突然死": Fate.SUDDEN, "猫又の": Fate.CURSED}
_NIGHT_ACTION = re.compile(
    r"(?:\[子狐\]\s*)?(.*?)\s*さんを\s*(狙い|占い|護衛し)ます。[^>]*(?:>>>\s*(.*?)\s*<<<)?"
)
_NIGHT_ACTIONS = {"狙い": ActionKind.ATTACK, "占い": ActionKind.DIVINE, "護衛し": ActionKind.GUARD}
_ROUTINE = re.compile(
    "^再投票|^◆村人達|村へやってきました|名前を変更しました|追い出されました|逃げ出しました|」になりました"
)
_QUOTED_POSTS = 5  # the most that one post is taken to quote in a row


def is_wakamete(text: str) -> bool:
    """Whether a page or a text has the heading of the site's cast list, and a player's state after it."""
    return _CAST_HEADING.search(text) is not None


def read_wakamete_page(document: Document) -> LiveLog:
    """One game from its HTML."""
    rows = (
        [
            shown_text(cell, without=("table", "script", "select", "textarea"))
            for cell in row.iterchildren("td")
        ]
        for row in parse_page(document).iter("tr")
    )
    return _read(document, [row for row in rows if "".join(row).strip()])


def read_wakamete_text(document: Document) -> LiveLog:
    """One game from the text of its page, in which a row is a line and cells are joined by tabs."""
    lines = document.lines()
    if not any("\t" in line for line in lines):
        lines = list(_with_tabs_restored(lines))
        if any(map(_may_hide_a_quote, _blocks(lines)[1:])):
            raise document.error(
                "its tabs were lost, so posts cannot be told from quotes; copy the page anew."
            )
    rows: list[_Row] = []
    for block in _post_blocks(lines):
        closing = [index for index, line in enumerate(block, 1) if line.rstrip().endswith("」")]
        end = closing[-1] if closing and _POST_START.match(block[0]) else 0
        if end:
            rows.append("\n".join(block[:end]).split("\t", 1))
        rows += [[line] for line in block[end:]]
    return _read(document, rows)


def _with_tabs_restored(lines: Sequence[str]) -> Iterator[str]:
    """Editors turn tabs into spaces. The site's own marks around each tab show where it stood."""
    section = ""
    for line in lines:
        section = heading[1] if (heading := _SECTION.match(line)) else section
        if section == "村人たち":
            yield re.sub(r"^　 +|(?<=[中亡]）) +", "\t", line)
        elif vote := _VOTE_WITH_SPACES.fullmatch(line.rstrip()):
            yield "\t".join(vote.groups())
        else:
            yield _POST_START_WITH_SPACES.sub("\\1\t「", line)


def _may_hide_a_quote(block: list[str]) -> bool:
    """The site shows a pasted post with a space for its tab, which is all that tells it from a real one."""
    text = "\n".join(block)
    return "◆" in text[1:].partition("\n ")[0] or (text.count("「") != text.count("」") and len(block) > 1)


def _blocks(lines: Sequence[str]) -> list[list[str]]:
    """The lines, split before each start of a post that follows a closed one."""
    blocks: list[list[str]] = [[]]
    closed = True
    for line in lines:
        if closed and _POST_START.match(line):
            blocks.append([])
            closed = False
        blocks[-1].append(line)
        closed = closed or line.rstrip().endswith("」")
    return blocks


def _post_blocks(lines: Sequence[str]) -> Iterator[list[str]]:
    """The lines in runs, each of one post and the notices after it.

    Players paste others' posts into their own. What looks like a new post is such a quote if the post
    before it has not been closed, or has a `「` too many that one of the next few closes. As a bracket
    may also be a slip or part of a face, that counts only if something else shows the paste too.
    """
    blocks = _blocks(lines)
    oldest = {block[0].rstrip(): place for place, block in enumerate(blocks) if block}
    start = 0
    while start < len(blocks):
        end = start + (_quoted_blocks(blocks[start : start + 1 + _QUOTED_POSTS]) if start else 0)
        is_pasting = any(_POST_START.search(line, number == 0) for number, line in enumerate(blocks[start]))
        if not is_pasting and not all(
            oldest.get(_as_posted(each), 0) > end for each in blocks[start + 1 : end + 1]
        ):
            end = start
        yield [line for block in blocks[start : end + 1] for line in block]
        start = end + 1


def _as_posted(quoted: list[str]) -> str:
    """The first line of a quoted post, without the bracket that closes the post around it."""
    line = quoted[0].rstrip()
    return line[:-1] if line.count("」") > line.count("「") else line


def _quoted_blocks(blocks: Sequence[list[str]]) -> int:
    """How many of the blocks after the first are inside its brackets. No post runs past a change of phase."""
    depth = 0
    for index, block in enumerate(blocks):
        depth += sum(line.count("「") - line.count("」") for line in block)
        if depth <= 0 or any(_PHASE.match(line.strip()) for line in block):
            return index if depth == 0 else 0
    return 0


def _read(document: Document, rows: Sequence[_Row]) -> LiveLog:
    sections: dict[str, list[_Row]] = {"": []}
    current = ""
    for row in rows:
        if heading := _SECTION.match(row[0]):
            if heading[1] in sections:
                raise document.error("its games cannot be told apart; keep one game a file.")
            current = heading[1]
            sections[current] = []
        else:
            sections[current].append(row)
    notices = (row[0] for part in ("出来事", "", "村人たち") for row in sections.get(part, ()))
    named = next(filter(None, map(_TITLE.search, notices)), None)
    if named is None or "出来事" not in sections or "村人たち" not in sections:
        raise document.error(
            "it is from わかめて, but lacks the cast, the log or `n番地`; save the whole page."
        )
    seats = tuple(_seats(sections["村人たち"]))
    entries = list(_entries(sections["出来事"]))
    is_closed = any(len(row) == 1 and _CLOSED.search(row[0]) for row in sections["出来事"][:3])
    if is_closed and not any(isinstance(entry, GameEnd) for entry in entries):
        entries.insert(0, GameEnd(None))
    return LiveLog("wakamete", int(named[2]), named[1] or None, seats, tuple(reversed(entries)))


def _seats(rows: Sequence[_Row]) -> Iterator[Seat]:
    """A seat's cell has a line each for name, handle, role and state. Before the end, only name and state."""
    text = "\n".join("\t".join(["", *row]) if len(row) > 1 else row[0] for row in rows)
    parts = _STATE.split(text)
    for cell, state in zip(parts[::2], parts[1::2], strict=False):
        name, *rest = cell.rpartition("\t")[2].lstrip("\n").split("\n")
        more = [line.strip() for line in rest if line.strip()]
        word = without_spaces(more.pop())[1:-1] if more and re.fullmatch(r"\[.*\]", more[-1]) else ""
        role = Role.WEREWOLF if word == "大狼" else ROLE_BY_JAPANESE.get(word)
        variant = None if word in ROLE_BY_JAPANESE else word or None
        yield Seat(name.strip(), role, state == "生存中", " ".join(more) or None, variant)


def _entries(rows: Sequence[_Row]) -> Iterator[Entry]:
    """Newest first, as the site has them, though the rows of one ballot follow its heading."""
    votes: list[BallotRow] = []
    entry = None
    for row in rows:
        line = "\t".join(row).strip()
        after_the_end, entry = isinstance(entry, GameEnd), None
        is_post = len(row) == 2 and line.startswith("◆") and line.endswith("」")
        if not is_post and (vote := _VOTE.fullmatch(line)):
            votes.append(BallotRow(LoggedName(vote[1]), int(vote[2]), LoggedName(vote[3])))
            continue
        if votes and line:
            yield LoggedBallot(tuple(votes))
            votes = []
        if is_post and (speaker := _SPEAKER.fullmatch(row[0].strip())):
            text = row[1].strip().removeprefix("「")[:-1].strip("\n")
            yield LivePost(LoggedName(speaker[1]), _CHANNELS.get(speaker[2]), text)
        elif is_post and "ゲームマスター" in row[0] and (variant := _ANNOUNCED_VARIANT.search(row[1])):
            yield Variant(variant[1])
        elif not is_post and line and (entry := _notice(line)):
            if isinstance(entry, DeathNotice) and entry.fate is Fate.UNKNOWN:
                yield Variant("死神手帳")
            is_closing_story = after_the_end and isinstance(entry, OtherNotice) and "さん" not in line
            yield from [] if is_closing_story else [entry]
    if votes:
        yield LoggedBallot(tuple(votes))


def _notice(line: str) -> Entry | None:
    if phase := _PHASE.match(line):
        return PhaseStart(int(phase[1]), phase[2] == "夜")
    if death := _DEATH.match(line):
        return DeathNotice(death[1], _FATES.get(death[2], Fate.UNKNOWN))
    if revival := _REVIVAL.match(line):
        return Revival(revival[1])
    if action := _NIGHT_ACTION.match(line):
        return LoggedNightAction(_NIGHT_ACTIONS[action[2]], action[3], action[1])
    words = without_spaces(line)
    if (won := re.match("「(..)」の勝利です", words)) and won[1] in WINNERS:
        return GameEnd(WINNERS[won[1]])
    if words.startswith("「引き分け」です"):
        return GameEnd(Side.DRAW)
    if re.match("(?:この)?村は廃村|廃村", words):
        return GameEnd(None)
    is_heading = _BALLOT.match(line) or _TITLE.match(line) or "制限時間" in line
    return None if is_heading or _ROUTINE.search(line) else OtherNotice(line)
