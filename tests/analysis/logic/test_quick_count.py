from itertools import combinations, product

from hypothesis import given
from hypothesis import strategies as st

from jinrolog.analysis.logic.worlds import PossibleWorlds
from jinrolog.core import EventKind, Fate, Role, Species
from jinrolog.core.public_events import Death, Statement, TalkTurn
from jinrolog.core.state import PublicState, seats_in

SEATS = range(9)
few = st.sets(st.sampled_from(SEATS), max_size=2)


def state_with(results, executed=(), killed=(), liars=1):
    """Seats 0 and 1 claim seer, and 2 and 3 medium. `results` has the whites and blacks of each."""
    roles = [Role.SEER, Role.MEDIUM, *[Role.WEREWOLF] * 3, *[Role.POSSESSED, Role.FANATIC][:liars]]
    state = PublicState(9, 1, (*roles, *[Role.VILLAGER] * (9 - len(roles))))
    for seat, said in enumerate(results):
        role, kind = (Role.SEER, EventKind.DIVINED) if seat < 2 else (Role.MEDIUM, EventKind.IDENTIFIED)
        state.apply(TalkTurn(0, 0, seat, Statement(EventKind.CO, role)))
        for species, targets in zip(Species, said, strict=True):
            for target in targets:
                state.apply(TalkTurn(0, 0, seat, Statement(kind, None, target, species)))
    for fate, dead in ((Fate.ATTACKED, killed), (Fate.EXECUTED, executed)):
        for seat in dead:
            state.apply(Death(0, seat, fate))
    return state


@given(st.lists(st.tuples(few, few), min_size=4, max_size=4), few, few, st.integers(0, 2))
def test_worlds_are_counted_as_by_listing_them(results, executed, killed, liars):
    alive = set(SEATS) - executed - killed

    def listed(seers, mediums):
        for seer, medium, pack in product(seers, mediums, map(set, combinations(SEATS, 3))):
            true = {seer, medium}
            if (
                len(set(range(4)) - true - pack) <= liars
                and not pack & (killed | true)
                and all(not (results[one][0] - results[one][1]) & pack for one in true)
                and all(results[one][1] <= pack for one in true)
                and 0 < len(pack & alive) < len(alive - pack)
            ):
                yield true, pack

    found = list(listed([0, 1], [2, 3]))
    state = state_with(results, executed, killed, liars)
    worlds = PossibleWorlds(state)
    assert worlds.total == len(found)
    for seat in SEATS:
        assert worlds.as_werewolf(seat) == sum(seat in pack for _, pack in found)
        assert worlds.as_werewolf(seat, 1) == sum(seat in pack and 0 in true for true, pack in found)
        assert worlds.as_true(seat) == sum(seat in true for true, _ in found)
    if found:
        packs = [pack & alive for _, pack in found]
        assert set(seats_in(worlds.suspects())) == set.union(*packs)
        assert set(seats_in(worlds.certain_werewolves())) == set.intersection(*packs)
        assert set(seats_in(worlds.broken())) == set(range(4)).difference(*(true for true, _ in found))
