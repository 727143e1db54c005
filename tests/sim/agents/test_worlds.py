from itertools import combinations, product

from hypothesis import given
from hypothesis import strategies as st

from jinrolog.core import EventKind, Role, Species
from jinrolog.sim import Statement
from jinrolog.sim.agents.human.evening import Evening
from jinrolog.sim.agents.human.worlds import Table, stories
from jinrolog.sim.agents.notes import Claimant, Notes, Standing
from jinrolog.sim.casts import CASTS
from jinrolog.sim.view import Board, TalkTurn

SEATS = range(9)
few = st.sets(st.sampled_from(SEATS), max_size=2)


def bits(seats):
    return sum(1 << seat for seat in seats)


@given(st.lists(st.tuples(few, few), min_size=4, max_size=4), few, few, st.booleans())
def test_worlds_are_counted_as_by_listing_them(results, executed, killed, has_possessed):
    claimants = [
        Claimant(seat, bits(whites - blacks), bits(blacks)) for seat, (whites, blacks) in enumerate(results)
    ]
    alive = set(SEATS) - executed - killed

    def listed(seers, mediums):
        for seer, medium, pack in product(seers, mediums, map(set, combinations(SEATS, 3))):
            true = [one for one in (seer, medium) if one]
            fakes = set(range(4)) - {one.seat for one in true}
            if (
                len(fakes - pack) <= has_possessed
                and not pack & (killed | {one.seat for one in true})
                and all(not one.whites & bits(pack) and not one.blacks & ~bits(pack) for one in true)
                and 0 < len(pack & alive) < len(alive - pack)
            ):
                yield pack

    seers, mediums = claimants[:2], claimants[2:]
    packs = (
        [*listed(seers, mediums)]
        or [*listed(seers, [None]), *listed([None], mediums)]
        or [*listed([None], [None])]
    )
    standing = Standing(3, list(alive), {}, bits(range(4)))
    standing.seers, standing.mediums = seers, mediums
    told = stories(standing, Table(bits(SEATS), bits(alive), bits(killed), 3, has_possessed))
    assert sum(story.worlds for story in told) == len(packs)
    for seat in alive:
        counted = sum(
            one.worlds * (one.named >> seat & 1) + one.worlds_each * (one.pool >> seat & 1) for one in told
        )
        assert counted == sum(seat in pack for pack in packs)


def board_after(*talk):
    said = [TalkTurn(day, 0, speaker, Statement(*statement)) for day, speaker, *statement in talk]
    return Board(CASTS["aiwolf15"], 2, tuple(range(15)), talk=said)


def test_a_seer_who_accused_a_victim_is_exposed_and_no_longer_counts():
    board = board_after(
        (1, 0, EventKind.CO, Role.SEER),
        (1, 1, EventKind.CO, Role.SEER),
        (1, 0, EventKind.DIVINED, None, 5, Species.WEREWOLF),
        (2, 0, EventKind.DIVINED, None, 6, Species.WEREWOLF),
        (2, 1, EventKind.DIVINED, None, 6, Species.HUMAN),
    )
    assert Evening(Notes(board), 2).marks[6].verdicts == "split"
    board.killed = {5: 1}
    marks = Evening(Notes(board), 2).marks
    assert (marks[0].credit, marks[1].credit, marks[6].verdicts, marks[6].suspicion) == (
        "0",
        "100",
        "cleared",
        "0",
    )


def words(claimants):
    return [(one.seat, one.whites, one.blacks) for one in claimants]


def test_notes_follow_retractions_and_changes_of_claim():
    notes = Notes(
        board_after(
            (1, 0, EventKind.CO, Role.SEER),
            (1, 1, EventKind.CO, Role.SEER),
            (1, 2, EventKind.CO, Role.SEER),
            (1, 2, EventKind.DIVINED, None, 5, Species.HUMAN),
            (2, 0, EventKind.RETRACT_CO, Role.SEER),
            (2, 1, EventKind.CO, Role.MEDIUM),
            (2, 2, EventKind.RETRACT_CO, Role.MEDIUM),
            (2, 2, EventKind.RETRACT_RESULT, None, 5, Species.HUMAN),
        )
    )
    first, second = notes.evening(1), notes.evening(2)
    assert words(first.seers) == [(0, 0, 0), (1, 0, 0), (2, 1 << 5, 0)]
    assert (second.claims, second.posers) == ({2: "seer", 1: "medium"}, 0b111)
    assert (words(second.seers), words(second.mediums)) == ([(2, 0, 0)], [(1, 0, 0)])
