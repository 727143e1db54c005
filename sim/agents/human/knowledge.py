"""What a `human` player can tell for certain, and the rules that follow from it. None of them is fitted."""

from typing import Final

from jinrolog.analysis.logic.deals import exact_worlds
from jinrolog.analysis.logic.wins import winning_executions
from jinrolog.analysis.logic.worlds import PossibleWorlds
from jinrolog.analysis.model.options import LIARS
from jinrolog.analysis.model.snapshot import MEDIUM, POSSESSED, SEER, WEREWOLF, Snapshot, Value
from jinrolog.core.roles import Role, Species
from jinrolog.core.state import count, is_among, seats_in, set_of
from jinrolog.sim.agents.base_player import BasePlayer

_WEREWOLF: Final = Species.WEREWOLF
FEW_ALIVE: Final = 4  # so few that one vote can turn an execution, and one execution the game
_MOST_SEARCHED: Final = 9  # living players, in a search for a forced win
_BUDGET: Final = 300  # of that search


def own_view(player: BasePlayer, now: Snapshot) -> Snapshot:
    """The snapshot in the worlds that the player's role and results allow, or a liar's story.

    Where no world is left, or the player knows nothing that matters beyond the public facts, it is `now`.
    """
    me, worlds = 1 << player.seat, now.worlds()
    humans, werewolves = me, 0
    is_liar = player.role in LIARS
    true = me if player.claim in (SEER, MEDIUM) and (is_liar or player.claim == player.role) else 0
    if true:
        if worlds.as_true(player.seat) == worlds.total:
            return now
    elif not is_liar and (player.view.results or len(player.view.known) > 1):
        werewolves = _own_results(player, True)
        humans |= _own_results(player, False) | set_of(player.view.known)
    elif not now.blacks & me:
        return now
    own = PossibleWorlds(now.state, humans=humans, werewolves=werewolves, true=true)
    return Snapshot(now.state, now.first_talk_day, own) if own.total else now


def worth_executing(player: BasePlayer, own: Snapshot, to_win: bool) -> int:
    """The set of players to choose from: a forced win, a confessed or certain werewolf, or any possible one.

    `own` is the player's `own_view`. People often pass over a forced win or a certain werewolf, as the
    weights say. So these come first only where the agent plays `to_win`, and not in a simulation of people.
    """
    others = own.living & ~(1 << player.seat | (0 if player.role in LIARS else _own_results(player, False)))
    suspects = others & own.worlds().suspects() or others
    if to_win:
        suspects = suspects & _forced_wins(player, own) or suspects
    confessed = suspects & own.claimants(WEREWOLF)
    return confessed or (suspects & own.worlds().certain_werewolves() if to_win else 0) or suspects


def may_know_better(player: BasePlayer, now: Snapshot, call: int) -> bool:
    """A quick test of whether a call is on a player whom one has found human, or may be the last one."""
    if len(player.view.results) > 0 and is_among(call, _own_results(player, False)):
        return True
    return now.alive_count <= FEW_ALIVE


def spared_in_secret(player: BasePlayer, now: Snapshot) -> int:
    """The set whom one's own ballot spares: the pack, or for the possessed the likelier werewolves."""
    if player.role != POSSESSED:
        return player.pack
    worlds, me = PossibleWorlds(now.state, humans=1 << player.seat), 1 << player.seat
    as_true = me if player.claim in (SEER, MEDIUM) else 0
    others = seats_in(now.living & ~me)
    if confessed := now.claimants(WEREWOLF) & ~me:
        return confessed
    counts = [worlds.as_werewolf(seat) - (worlds.as_werewolf(seat, me) if as_true else 0) for seat in others]
    return set_of([seat for seat, own in zip(others, counts, strict=True) if own > min(counts)])


def loses_the_pack(player: BasePlayer, now: Snapshot, call: int) -> bool:
    """Whether the possessed has reason to fear that the call is on the only werewolf."""
    is_alone = now.state.roles.count(Role.WEREWOLF) == 1 or now.alive_count <= FEW_ALIVE
    return player.role == POSSESSED and is_alone and is_among(call, spared_in_secret(player, now))


def certain_grounds(player: BasePlayer, now: Snapshot, target: int) -> list[tuple[str, Value]]:
    """The certainties against a player that everybody can check, or that the speaker has told."""
    wins, worlds = _forced_wins(player, now), now.worlds()
    told = [own.blacks for own in now.seers if own.seat == player.seat]
    facts: list[tuple[str, Value, int]] = [
        ("confessed", "yes", now.claimants(WEREWOLF)),
        ("own_result", "werewolf", told[0] if told else 0),
        ("forced_win", "yes", wins if count(wins) < now.alive_count else 0),
        ("broken_claim", "yes", worlds.broken()),
    ]
    return [(name, value) for name, value, players in facts if is_among(target, players)]


def _own_results(player: BasePlayer, of_werewolves: bool) -> int:
    """The set of players whom the player has truly found to be werewolves, or human."""
    players = 0
    for _, target, species in player.view.results:
        if (species is _WEREWOLF) == of_werewolves:
            players |= 1 << target
    return players


def _forced_wins(player: BasePlayer, now: Snapshot) -> int:
    """The set of players whose execution anybody can see to win. It is kept until there is news."""
    if now.alive_count > _MOST_SEARCHED:
        return 0
    key, memo = (__name__, now.news), player.board.memo
    if key not in memo:
        memo[key] = winning_executions(exact_worlds(now.state, player.board.cast.rules), _BUDGET) or 0
    wins: int = memo[key]
    return wins
