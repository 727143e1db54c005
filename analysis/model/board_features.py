"""The public features: of the board as a whole, and of one player.

Each is one function, which both fitting and playing call. To add one, write it here with its decorator: it
becomes a column of `choices`, and a term in `actions.TERMS` may name it.
docs/reference/features.md has examples.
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
from jinrolog.core.state import count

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
        values = tuple([feature(now, seat) for feature in PLAYER_FEATURES.values()])
        now.player_features[seat] = values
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
    return min(now.state.round, 5)


@_board("talk_day")
def _talk_day(now: Snapshot) -> Value:
    return min(now.state.day - now.first_talk_day + 1, 6)


@_board("executions_left")
def _executions_left(now: Snapshot) -> Value:
    return min((now.alive_count - 1) // 2, 5)


@_board("phase")
def _phase(now: Snapshot) -> Value:
    return "opening" if now.state.round <= 1 else "endgame" if now.alive_count <= 6 else "middle"


@_board("parity")
def _parity(now: Snapshot) -> Value:
    return "odd" if now.alive_count % 2 else "even"


@_board("players")
def _players(now: Snapshot) -> Value:
    return now.state.size


@_board("formation")
def _formation(now: Snapshot) -> Value:
    return _FORMATIONS[min(len(now.seers), 3)][min(len(now.mediums), 3)]


@_board("seers")
def _seers(now: Snapshot) -> Value:
    return min(count(now.claimants(SEER) & now.living), 3)


@_board("mediums")
def _mediums(now: Snapshot) -> Value:
    return min(count(now.claimants(MEDIUM) & now.living), 3)


@_board("bodyguards")
def _bodyguards(now: Snapshot) -> Value:
    return 1 if now.claimants(BODYGUARD) & now.living else 0


@_board("confessions")
def _confessions(now: Snapshot) -> Value:
    return 1 if (now.claimants(WEREWOLF) | now.claimants(POSSESSED)) & now.living else 0


@_player("claim")
def _claim(now: Snapshot, seat: int) -> Value:
    if seat == now.gerd:
        return "nobody"  # to attack him again is to pass
    return "retracted" if now.state.posers >> seat & 1 and now.claims[seat] == NONE else now.claims[seat]


@_player("is_claimant")
def _is_claimant(now: Snapshot, seat: int) -> Value:
    return "no" if now.claims[seat] == NONE else "yes"


@_player("fresh")
def _fresh(now: Snapshot, seat: int) -> Value:
    return "no" if now.claims[seat] == claim_name(now.state.claims_last_evening.get(seat)) else "yes"


@_player("rivals")
def _rivals(now: Snapshot, seat: int) -> Value:
    if now.claims[seat] == NONE:
        return "-"
    same = now.claimants(now.claims[seat])
    if same == 1 << seat:
        return "none"
    for dead in now.state.killed:
        if same >> dead & 1:
            return "attacked"
    return "executed" if same & ~now.living else "alive"


@_player("suspicion")
def _suspicion(now: Snapshot, seat: int) -> Value:
    worlds = now.worlds()
    return grade(worlds.as_werewolf(seat) if now.living >> seat & 1 else 0, worlds.total)


@_player("credit")
def _credit(now: Snapshot, seat: int) -> Value:
    if not (now.claimants(SEER) | now.claimants(MEDIUM)) >> seat & 1:
        return "-"
    return grade(now.worlds().as_true(seat), now.worlds().total)


@_player("verdicts")
def _verdicts(now: Snapshot, seat: int) -> Value:
    now.worlds()
    if now.blacks >> seat & 1:
        return "split" if now.whites >> seat & 1 else "werewolf"
    return "none" if not now.whites >> seat & 1 else "cleared" if now.cleared >> seat & 1 else "human"


@_player("wolves_found")
def _wolves_found(now: Snapshot, seat: int) -> Value:
    return wolves_found(now, seat)


def wolves_found(now: Snapshot, seat: int) -> int:
    """How many werewolf results a standing seer or medium has given, up to 2."""
    for results in now.seers if now.claims[seat] == SEER else now.mediums:
        if results.seat == seat:
            return min(count(results.blacks), 2)
    return 0
