"""Small villages built by hand, for tests of the store."""

from dataclasses import replace

from jinrolog.core import (
    Action,
    ActionKind,
    Basis,
    Channel,
    Event,
    EventKind,
    Fate,
    Notice,
    Player,
    Post,
    Role,
    Side,
    Species,
    Village,
)

SEER, WOLF, VILLAGER = "司書 クララ", "神父 ジムゾン", "農夫 ヤコブ"


def village(village_id="G001", texts=("おはよう。",), **changes):
    """A village with something in every field."""
    whole = Village(
        id=village_id,
        source="site",
        winner=Side.VILLAGE,
        first_vote_day=2,
        last_day=3,
        players=(
            Player(SEER, Role.SEER, 3, Fate.SURVIVED, Basis.RECORDED),
            Player(WOLF, Role.WEREWOLF, 3, Fate.EXECUTED, Basis.RECORDED, login="someone"),
            Player(VILLAGER, None, 2),
        ),
        posts=(
            *(Post(number, 1, SEER, Channel.PUBLIC, text) for number, text in enumerate(texts, 1)),
            Post(None, 1, WOLF, Channel.WOLF, "静かにいこう。", turn=0),
        ),
        actions=(Action(3, ActionKind.VOTE, SEER, WOLF, revote=1), Action(3, ActionKind.EXECUTE, None, WOLF)),
        events=(Event(2, 1, SEER, EventKind.DIVINED, None, WOLF, Species.WEREWOLF, "protocol", 0, 2),),
        notices=(Notice(1, "鐘が鳴った。"),),
        collection="G",
        title="見本の村",
    )
    return replace(whole, **changes)
