"""One small synthetic game whose every statistic can be worked out by hand."""

from dataclasses import replace

from jinrolog.core import (
    Action,
    ActionKind,
    Basis,
    Channel,
    Event,
    EventKind,
    Fate,
    Player,
    Post,
    Role,
    Side,
    Species,
    Store,
    Village,
)
from jinrolog.core.characters import GERD
from jinrolog.core.records import Findings

SEER, POSSESSED, WOLF = "司書 クララ", "行商人 アルビン", "神父 ジムゾン"
MEDIUM, GUARD, CLEARED, GREY = "村娘 パメラ", "木こり トーマス", "農夫 ヤコブ", "少年 ペーター"
WHISPER = "今夜は司書にしよう。"

_PLAYERS = (
    (GERD, Role.VILLAGER, 1, Fate.ATTACKED),
    (SEER, Role.SEER, 2, Fate.ATTACKED),
    (POSSESSED, Role.POSSESSED, 2, Fate.EXECUTED),
    (WOLF, Role.WEREWOLF, 3, Fate.EXECUTED),
    (MEDIUM, Role.MEDIUM, 3, Fate.SURVIVED),
    (GUARD, Role.BODYGUARD, 3, Fate.SURVIVED),
    (CLEARED, Role.VILLAGER, 3, Fate.SURVIVED),
    (GREY, Role.VILLAGER, 3, Fate.SURVIVED),
)
_ACTIONS = (
    Action(1, ActionKind.ATTACK, None, GERD),
    Action(1, ActionKind.DIVINE, SEER, WOLF),
    Action(2, ActionKind.VOTE, GREY, POSSESSED),
    Action(2, ActionKind.EXECUTE, None, POSSESSED),
    Action(2, ActionKind.ATTACK, None, SEER),
    Action(3, ActionKind.EXECUTE, None, WOLF),
)
_BLACK = {"species": Species.WEREWOLF}
_TALK = (
    (1, SEER, "星の本を閉じて言います。|私が占い師です|。", EventKind.CO, {"role": Role.SEER}),
    (1, POSSESSED, "🐺𠮷報だよ、|占い師はおいらさ|。", EventKind.CO, {"role": Role.SEER}),
    (1, MEDIUM, "|霊能者は私|よ。", EventKind.CO, {"role": Role.MEDIUM}),
    (1, WOLF, "|わたくしも霊能者|です。", EventKind.CO, {"role": Role.MEDIUM}),
    (1, WOLF, "やはり|取り下げます|。", EventKind.RETRACT_CO, {}),
    (1, GREY, "|ぼくが占い師|だったらなあ。", EventKind.CO, {"role": Role.SEER, "dropped": "a supposition"}),
    (2, SEER, "残念ですが|神父さんは人狼|でした。", EventKind.DIVINED, {"target": WOLF} | _BLACK),
    (2, POSSESSED, "|ヤコブは人間|だね。", EventKind.DIVINED, {"target": CLEARED, "species": Species.HUMAN}),
    (2, MEDIUM, "今日は|アルビンに決めた|わ。", EventKind.DECIDE_EXECUTE, {"target": POSSESSED}),
    (3, MEDIUM, "|アルビンは人狼|だった気もする。", EventKind.IDENTIFIED, {"target": POSSESSED} | _BLACK),
)  # fmt: skip


def game(village_id="G001", before="", **changes):
    """The game, with its events. `before` is put at the start of each post."""
    posts, events = [Post(None, 2, WOLF, Channel.WOLF, WHISPER)], []
    for number, (day, speaker, text, kind, what) in enumerate(_TALK, 1):
        head, words, tail = text.split("|")
        head = before + head
        posts.append(Post(number, day, speaker, Channel.PUBLIC, head + words + tail))
        span = {"span_start": len(head), "span_end": len(head + words)}
        events.append(Event(day, number, speaker, kind, rule_id="a.rule", **span, **what))
    players = tuple(Player(*player, Basis.RECORDED) for player in _PLAYERS)
    whole = Village(village_id, "site", Side.VILLAGE, 2, 3, players, tuple(posts), _ACTIONS, tuple(events))
    return replace(whole, **{"collection": "G"} | changes)


def stored(*villages, path=None):
    """A store of these villages, as if extraction had found their events."""
    store = Store(path)
    store.add(replace(village, events=()) for village in villages)
    store.save_findings((Findings(village.id, village.events) for village in villages), filters="all")
    return store
