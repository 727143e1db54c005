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


FOX, MASON, PARTNER, DUMMY = "赤い 狐火", "みかん", "ゆず", "初日犠牲者"


def live_game(village_id="wakamete-1", **changes):
    """A game by a live site's rules. The dummy is the medium, and day 2 needs a revote.

    On night 2 the guard saves the seer, who curses the fox. The wolf is executed on day 3.
    """
    seer, wolf, guard, grey = "すもも", "かりん", "あんず", "びわ"
    players = (
        (DUMMY, Role.MEDIUM, 1, Fate.ATTACKED), (seer, Role.SEER, 3, Fate.SURVIVED),
        (wolf, Role.WEREWOLF, 3, Fate.EXECUTED), (FOX, Role.HAMSTER, 2, Fate.ATTACKED),
        (MASON, Role.FREEMASON, 3, Fate.SURVIVED), (PARTNER, Role.FREEMASON, 3, Fate.SURVIVED),
        (guard, Role.BODYGUARD, 3, Fate.SURVIVED), (grey, Role.VILLAGER, 2, Fate.EXECUTED),
    )  # fmt: skip

    def ballot(day, revote, votes):
        return [Action(day, ActionKind.VOTE, *vote, revote=revote) for vote in votes.items()]

    tie = {seer: grey, wolf: grey, FOX: grey, MASON: wolf, PARTNER: wolf, grey: wolf, guard: FOX}
    actions = (
        Action(1, ActionKind.DIVINE, seer, guard), Action(1, ActionKind.ATTACK, wolf, DUMMY),
        *ballot(2, 0, tie), *ballot(2, 1, tie | {guard: grey}), Action(2, ActionKind.EXECUTE, None, grey),
        Action(2, ActionKind.DIVINE, seer, FOX), Action(2, ActionKind.GUARD, guard, seer),
        Action(2, ActionKind.ATTACK, wolf, seer),
        *ballot(3, 0, dict.fromkeys((seer, MASON, PARTNER, guard), wolf) | {wolf: seer}),
        Action(3, ActionKind.EXECUTE, None, wolf),
    )  # fmt: skip
    posts = (
        Post(None, 1, MASON, Channel.FREEMASON, "明日は私が名乗るね。"),
        Post(1, 2, seer, Channel.PUBLIC, "占いです、あんず○"),
        Post(2, 2, FOX, Channel.PUBLIC, "こちらも占い、結果は内緒"),
        Post(3, 2, MASON, Channel.PUBLIC, "共有です。>>2 は困る"),
        Post(4, 3, seer, Channel.PUBLIC, "狐火○、溶けたね"),
        Post(5, 3, MASON, Channel.PUBLIC, ">>1 と >>2:3 を見て決めます"),
    )
    events = (
        Event(2, 1, seer, EventKind.CO, Role.SEER),
        Event(2, 1, seer, EventKind.DIVINED, None, guard, Species.HUMAN),
        Event(2, 2, FOX, EventKind.CO, Role.SEER),
        Event(2, 3, MASON, EventKind.CO, Role.FREEMASON),
        Event(3, 4, seer, EventKind.DIVINED, None, FOX, Species.HUMAN),
    )
    seats = tuple(Player(*player, Basis.RECORDED) for player in players)
    return replace(
        Village(village_id, "wakamete", Side.VILLAGE, 2, 3, seats, posts, actions, events), **changes
    )


def unfinished_game(village_id="G900"):
    """`game` on the morning of day 3, as an onlooker knows it."""
    whole = game(village_id)
    players = tuple(
        replace(one, role=None) if one.last_day < 3 else Player(one.name, None, 3) for one in whole.players
    )
    posts = tuple(post for post in whole.posts if post.channel is Channel.PUBLIC)
    return replace(whole, winner=None, finished=False, players=players, posts=posts, actions=())


def stored(*villages, path=None):
    """A store of these villages, as if extraction had found their events."""
    store = Store(path)
    store.add(replace(village, events=(), opinions=()) for village in villages)
    store.save_findings(
        (Findings(village.id, village.events, opinions=village.opinions) for village in villages),
        filters="all",
    )
    return store
