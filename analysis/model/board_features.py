"""The public features: of the board as a whole, and of one player.

Each is one function, which both fitting and playing call. It is a column of `choices`, for terms to name.
Values are kept until the state has news, so these read claims, results and deaths, and no other talk.
"""

from collections.abc import Callable
from typing import Final, TypeAlias

from jinrolog.analysis.model.snapshot import (
    BODYGUARD,
    MEDIUM,
    NONE,
    POSSESSED,
    SEER,
    WEREWOLF,
    BoardFeatures,
    PlayerFeatures,
    Snapshot,
    Value,
    claim_name,
)
from jinrolog.core.state import count, is_among

OfBoard: TypeAlias = Callable[[Snapshot], Value]
OfPlayer: TypeAlias = Callable[[Snapshot, int], Value]

BOARD_FEATURES: Final[dict[str, OfBoard]] = {}
PLAYER_FEATURES: Final[dict[str, OfPlayer]] = {}

_GRADES: Final = ["<20", "<40", "<60", "<80", "<100", "100"]
_FORMATIONS: Final = [[f"{seers}-{mediums}" for mediums in range(4)] for seers in range(4)]


def board_features(now: Snapshot) -> BoardFeatures:
    """The values of `BOARD_FEATURES`, in order."""
    if not now.board_features:
        now.board_features = tuple([feature(now) for feature in BOARD_FEATURES.values()])
    return now.board_features


def player_features(now: Snapshot, seat: int) -> PlayerFeatures:
    """The values of `PLAYER_FEATURES` for one player, dead or alive, in order."""
    values = now.player_features[seat]
    if not values:
        is_plain = is_among(seat, now.plain)
        values = now.plain_features if is_plain else ()
        values = values or tuple([feature(now, seat) for feature in PLAYER_FEATURES.values()])
        now.player_features[seat] = values
        if is_plain:
            now.plain_features = values
    return values


def grade(part: int, whole: int) -> str:
    """A share of the worlds, as the percentage that it falls short of, unless it is none or all."""
    return "unknown" if not whole else _GRADES[5 * part // whole] if part else "0"


def _board(name: str) -> Callable[[OfBoard], OfBoard]:
    return lambda feature: BOARD_FEATURES.setdefault(name, feature)


def _player(name: str) -> Callable[[OfPlayer], OfPlayer]:
    return lambda feature: PLAYER_FEATURES.setdefault(name, feature)


@_board("round")
def _round(now: Snapshot) -> Value:
    """Which vote this is, up to 5. The opening day is 0."""
    return min(now.state.round, 5)


@_board("talk_day")
def _talk_day(now: Snapshot) -> Value:
    """Which day of talk this is, up to 6."""
    return min(now.state.day - now.first_talk_day + 1, 6)


@_board("executions_left")
def _executions_left(now: Snapshot) -> Value:
    """How many votes the number of living players allows, up to 5."""
    return min((now.alive_count - 1) // 2, 5)


@_board("phase")
def _phase(now: Snapshot) -> Value:
    """`opening` through the first vote, `endgame` with six or fewer alive, and else `middle`."""
    return "opening" if now.state.round <= 1 else "endgame" if now.alive_count <= 6 else "middle"


@_board("parity")
def _parity(now: Snapshot) -> Value:
    """Whether an `odd` or an `even` number of players live."""
    return "odd" if now.alive_count % 2 else "even"


@_board("players")
def _players(now: Snapshot) -> Value:
    """How many players began the game."""
    return now.state.size


@_board("formation")
def _formation(now: Snapshot) -> Value:
    """The seer and medium claims that stand, of the dead too, up to 3 each: `2-1`."""
    return _FORMATIONS[min(len(now.seers), 3)][min(len(now.mediums), 3)]


@_board("seers")
def _seers(now: Snapshot) -> Value:
    """The living seer claimants, up to 3."""
    return min(count(now.claimants(SEER) & now.living), 3)


@_board("mediums")
def _mediums(now: Snapshot) -> Value:
    """The living medium claimants, up to 3."""
    return min(count(now.claimants(MEDIUM) & now.living), 3)


@_board("bodyguards")
def _bodyguards(now: Snapshot) -> Value:
    """1 if a living player claims bodyguard."""
    return 1 if now.claimants(BODYGUARD) & now.living else 0


@_board("confessions")
def _confessions(now: Snapshot) -> Value:
    """1 if a living player claims werewolf or possessed."""
    return 1 if (now.claimants(WEREWOLF) | now.claimants(POSSESSED)) & now.living else 0


@_player("claim")
def _claim(now: Snapshot, seat: int) -> Value:
    """The role claimed, `none`, or `retracted` by a former seer or medium."""
    if seat == now.gerd:
        return "nobody"  # to attack him again is to pass
    return "retracted" if is_among(seat, now.state.posers) and now.claims[seat] == NONE else now.claims[seat]


@_player("is_claimant")
def _is_claimant(now: Snapshot, seat: int) -> Value:
    """Whether the player claims a role other than villager."""
    return "no" if now.claims[seat] == NONE else "yes"


@_player("claimed_today")
def _claimed_today(now: Snapshot, seat: int) -> Value:
    """Whether the player's claim has changed since last evening."""
    return "no" if now.claims[seat] == claim_name(now.state.claims_last_evening.get(seat)) else "yes"


@_player("rivals")
def _rivals(now: Snapshot, seat: int) -> Value:
    """The others with the same claim: `none`, all `alive`, or one of them `attacked` or `executed`."""
    if now.claims[seat] == NONE:
        return "-"
    same = now.claimants(now.claims[seat])
    if same == 1 << seat:
        return "none"
    for dead in now.state.killed:
        if is_among(dead, same):
            return "attacked"
    return "executed" if same & ~now.living else "alive"


@_player("werewolf_worlds")
def _werewolf_worlds(now: Snapshot, seat: int) -> Value:
    """The share of the possible worlds in which the player is a living werewolf."""
    worlds = now.worlds()
    return grade(worlds.as_werewolf(seat) if is_among(seat, now.living) else 0, worlds.total)


@_player("true_worlds")
def _true_worlds(now: Snapshot, seat: int) -> Value:
    """The share of the possible worlds in which a seer or medium claimant is true."""
    if not (now.claimants(SEER) | now.claimants(MEDIUM)) >> seat & 1:
        return "-"
    return grade(now.worlds().as_true(seat), now.worlds().total)


@_player("verdicts")
def _verdicts(now: Snapshot, seat: int) -> Value:
    """What the unbroken seers say: `none`, `human`, `cleared` by all, `split` or `werewolf`."""
    now.worlds()
    if is_among(seat, now.blacks):
        return "split" if is_among(seat, now.whites) else "werewolf"
    return "none" if not is_among(seat, now.whites) else "cleared" if is_among(seat, now.cleared) else "human"


@_player("wolves_found")
def _wolves_found(now: Snapshot, seat: int) -> Value:
    """How many werewolf results a seer or medium claimant has given, up to 2."""
    return wolves_found(now, seat)


def wolves_found(now: Snapshot, seat: int) -> int:
    """How many werewolf results a standing seer or medium has given, up to 2."""
    for results in now.seers if now.claims[seat] == SEER else now.mediums:
        if results.seat == seat:
            return min(count(results.blacks), 2)
    return 0
