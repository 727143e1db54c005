"""The system messages of 人狼BBS, from their wording to what they say."""

import re
from collections.abc import Callable, Iterator

from jinrolog.core.characters import full_name
from jinrolog.core.records import ActionKind, Fate
from jinrolog.core.roles import ROLE_BY_JAPANESE, Side
from jinrolog.scraper.readers.bbs_periods import (
    Arrival,
    Choice,
    DayDeath,
    Ending,
    Item,
    MorningNotice,
    RevealedRole,
    RolesInPlay,
    Survivors,
    UnknownNotice,
)

_LONGEST = 20_000  # characters; a list of players has under 2,000
_NAME = r"([^、。\n]{0,40}?)"
_NAMES = r"([^。\n]{1,1000}?)"
_HEADS = re.compile(r"([^、が]{1,10})が ?([0-9]{1,2}) ?名")
_REVEAL = re.compile(
    rf"^{_NAME} ?（(.{{0,300}}?)）、(生存|死亡)。(\w{{1,10}})だった。$", re.MULTILINE | re.DOTALL
)
_LOGIN = re.compile("（.{0,300}?）(?=、(?:生存|死亡))", re.DOTALL)  # kept out of unknown messages too
_SCENERY = (
    "昼間は人間のふりをして",
    "さあ、自らの姿を鏡に",
    "ついに犠牲者が出た",
    "まだ村人達は揃っていない",
)
_ROUTINE_ORDER = re.compile(
    "キャラクター|エントリー|投票先|投票して|特殊な能力|行動を確定|(?:下|くだ)さい|発言していない|の勝利です|終了しました"
)
_OPENINGS: dict[str, Item] = {
    "今日は犠牲者がいないようだ": MorningNotice(()),
    "全ての人狼を退治した": Ending(Side.VILLAGE),
    "もう人狼に抵抗できるほど村人は残っていない": Ending(Side.WEREWOLF),
    "全ては終わったかのように見えた": Ending(Side.HAMSTER),
}


def _dealt(heads: str) -> Item:
    counts = _HEADS.findall(heads)
    if not counts or any(word not in ROLE_BY_JAPANESE for word, _ in counts):
        return UnknownNotice(f"どうやらこの中には、{heads}いるようだ。")
    return RolesInPlay(tuple(ROLE_BY_JAPANESE[word] for word, count in counts for _ in range(int(count))))


def _names(text: str, separator: str) -> tuple[str, ...]:
    return tuple(full_name(name) for name in text.split(separator) if name.strip())


_LINES: dict[str, Callable[..., Item | None]] = {
    rf"{_NAME} は {_NAME} ?に投票した。": lambda a, b: Choice(ActionKind.VOTE, a, b),
    rf"{_NAME} ?は、{_NAME} ?を占った。": lambda a, b: Choice(ActionKind.DIVINE, a, b),
    rf"{_NAME} ?は、{_NAME} ?を守っている。": lambda a, b: Choice(ActionKind.GUARD, a, b),
    rf"{_NAME}、[0-9]+ ?票。": lambda _: None,  # the tally repeats the votes
    rf"{_NAME} ?は村人達の手により処刑された。": lambda name: DayDeath(name, Fate.EXECUTED),
    rf"{_NAME} ?は、突然死した。": lambda name: DayDeath(name, Fate.SUDDEN),
    rf"[0-9]+ ?人目、{_NAME}。": lambda name: Arrival(name, stays=True),
    rf"{_NAME} ?は、(?:宿を去った|失踪した)。": lambda name: Arrival(name, stays=False),
    rf"次の日の朝、{_NAMES} ?が無残な姿で発見された。": lambda names: MorningNotice(_names(names, " と ")),
    rf"現在の生存者は、{_NAMES} ?の ?[0-9]+ ?名。": lambda names: Survivors(_names(names, "、")),
    rf"どうやらこの中には、{_NAMES}いるようだ。": _dealt,
    "……。": lambda: Ending(None),
}
_PATTERNS = [(re.compile(pattern), make) for pattern, make in _LINES.items()]


def read_announcement(text: str, *, order: bool = False) -> Iterator[Item]:
    """What one system message says. `order` marks the site's instructions, which tell nothing of the game."""
    if len(text) > _LONGEST:
        yield UnknownNotice(text)
        return
    text = "\n".join(
        " ".join(line.split()) if "（" not in line else line.strip() for line in text.split("\n")
    ).strip()
    if order and _ROUTINE_ORDER.search(text):
        return
    if opening := next((item for start, item in _OPENINGS.items() if text.startswith(start)), None):
        yield opening
    unknown = []
    for name, login, state, word in _REVEAL.findall(text):
        yield RevealedRole(full_name(name), login, state == "生存", ROLE_BY_JAPANESE.get(word))
        if word not in ROLE_BY_JAPANESE:
            unknown.append(f"{name}、{state}。{word}だった。")
    for line in filter(None, _REVEAL.sub("", text).split("\n")):
        found = next(
            ((match, make) for pattern, make in _PATTERNS if (match := pattern.fullmatch(line))), None
        )
        if found is None:
            unknown.append(line)
        elif item := found[1](*map(full_name, found[0].groups())):
            yield item
    if unknown and not opening and not text.startswith(_SCENERY):  # these go on with fixed prose
        yield UnknownNotice(_LOGIN.sub("（…）", "\n".join(unknown)))
