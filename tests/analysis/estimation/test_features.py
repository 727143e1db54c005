import subprocess
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from jinrolog.analysis.estimation.estimator import load_estimator
from jinrolog.analysis.estimation.facts import INDEX, Facts, UtteranceKind
from jinrolog.analysis.estimation.habits import Habits
from jinrolog.analysis.estimation.knowledge import Knowledge
from jinrolog.analysis.estimation.pack_chances import attack_chances, pack_chances
from jinrolog.analysis.estimation.paper_features import paper_features
from jinrolog.analysis.estimation.public_features import PUBLIC_WIDTH, public_features
from jinrolog.analysis.estimation.tasks import TASKS
from jinrolog.core import EventKind, Fate, Role, Species
from jinrolog.core.casts import CASTS
from jinrolog.core.public_events import Ballot, Death, Morning, Statement, TalkTurn
from jinrolog.core.state import PublicState

FORMAT_1 = Path(__file__).parents[2] / "fixtures" / "format1" / "weights"
FIVE, FIFTEEN = CASTS["aiwolf5"].roles, CASTS["aiwolf15"].roles


def hear(facts, speaker, *statement):
    facts.apply(TalkTurn(facts.day, 0, speaker, Statement(*statement)))


def end_day(facts, votes, deaths):
    facts.apply(Ballot(facts.day, 0, votes))
    for seat, fate in deaths.items():
        facts.apply(Death(facts.day, seat, fate))
    facts.apply(Morning(facts.day + 1))


def first_day(cast):
    facts = Facts(PublicState(len(cast), 1, tuple(cast)))
    end_day(facts, {}, {})
    return facts


def divines(facts, speaker, target, species):
    hear(facts, speaker, EventKind.DIVINED, None, target, species)


@pytest.mark.parametrize(("cast", "width"), [(FIFTEEN, 697), (FIVE, 517)])
def test_the_widths_are_the_papers(cast, width):
    facts, blank = first_day(cast), Habits.blank(len(cast))
    assert paper_features(facts, blank, Knowledge(0, Role.VILLAGER, {})).shape == (len(cast), width)
    assert public_features(facts, blank).shape == (len(cast), PUBLIC_WIDTH)


def test_a_row_holds_the_day_the_viewer_and_then_the_target():
    facts = first_day(FIVE)
    divines(facts, 1, 0, Species.WEREWOLF)
    hear(facts, 1, EventKind.WILL_VOTE, None, 0, None)
    end_day(facts, {1: 3}, {3: Fate.EXECUTED, 4: Fate.ATTACKED})
    rows = paper_features(facts, Habits.blank(5), Knowledge(0, Role.SEER, {2: Species.WEREWOLF}))
    assert rows[1, :7].tolist() == [2, 0, 1, 0, 0, 0, 0]
    # dead; called human, wolf; calls human, wolf; broken votes; enemy, ally; human, wolf; executed, killed
    assert rows[1, 7:19].tolist() == [0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, 0]
    assert rows[1, 25:43].tolist() == [0, 0, 0, 0, 1, 1, 1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0]
    assert rows[2, 25:37].tolist() == [0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0]
    assert rows[3, 25:37].tolist() == [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0]
    assert rows[4, 25:37].tolist() == [1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1]


def test_habits_point_to_the_role_in_which_a_seat_opens_this_way():
    def opening(topic):
        facts = first_day(FIVE)
        facts.note_topic(0, 0, topic)
        return facts

    habits = Habits.blank(5)
    for _ in range(5):
        habits = habits.after(opening(UtteranceKind.VOTE), FIVE).after(
            opening(UtteranceKind.ESTIMATE), FIVE[::-1]
        )
    assert habits.evidence(opening(UtteranceKind.ESTIMATE))[0].argmax() == INDEX[Role.WEREWOLF]
    patterns = habits.patterns(opening(UtteranceKind.VOTE))[0].reshape(6, 70)
    assert patterns.any(axis=0).nonzero()[0].tolist() == [UtteranceKind.VOTE]
    assert patterns[:, UtteranceKind.VOTE].argmax() == INDEX[Role.VILLAGER]


def test_a_seer_who_condemned_the_attacked_loses_to_the_rival():
    facts = first_day(FIFTEEN)
    divines(facts, 0, 2, Species.WEREWOLF)
    divines(facts, 1, 3, Species.WEREWOLF)
    end_day(facts, {}, {2: Fate.ATTACKED, 4: Fate.EXECUTED})
    wolf, seer, *_ = pack_chances(facts, np.zeros((15, 6))).T
    assert seer[1] > 5 * seer[0]
    assert wolf.argmax() == 3
    assert wolf[2] < 1e-6
    assert wolf.sum() == pytest.approx(3)


@pytest.mark.parametrize(
    ("kind", "about", "species"),
    [
        (EventKind.IDENTIFIED, 1, Species.HUMAN),
        (EventKind.ACK_EXECUTE, 1, None),
        (EventKind.ACK_ATTACK, 2, None),
    ],
)
def test_talk_tells_the_executed_from_the_attacked(kind, about, species):
    facts = first_day(FIFTEEN)
    end_day(facts, {}, {1: Fate.UNKNOWN, 2: Fate.UNKNOWN})
    assert attack_chances(facts)[1:3].tolist() == [0.5, 0.5]
    for speaker in (0, 3):
        hear(facts, speaker, kind, None, about, species)
    assert attack_chances(facts)[2] >= 0.9


def test_retracting_a_claim_takes_its_results_along():
    facts = first_day(FIVE)
    divines(facts, 0, 1, Species.WEREWOLF)
    assert facts.verdicts().any()
    hear(facts, 0, EventKind.RETRACT_CO, Role.SEER, None, None)
    assert not facts.verdicts().any()


def test_weights_of_format_1_still_mean_the_same():
    facts = first_day(FIVE)
    divines(facts, 0, 2, Species.WEREWOLF)
    divines(facts, 1, 3, Species.HUMAN)
    hear(facts, 2, EventKind.WILL_VOTE, None, 0, None)
    chances = load_estimator(TASKS["contest5"], FORMAT_1).as_onlooker(facts, Habits.blank(5))
    assert chances[:, INDEX[Role.WEREWOLF]] == pytest.approx(
        [0.0716, 0.0759, 0.5712, 0.0829, 0.1984], abs=1e-3
    )


WITH_A_NEW_ROLE = """
import sys
from importlib.machinery import SourceFileLoader as Loader

def get_code(loader, name, usual=Loader.get_code):
    if name != "jinrolog.core.roles":
        return usual(loader, name)
    text = loader.get_source(name).replace('    FREEMASON = "', '    BAKER = "baker"\\n    FREEMASON = "')
    return compile(text.replace("_TRAITS = {", "_TRAITS = {Role.BAKER: _Traits(('パン屋',)),"), name, "exec")

Loader.get_code = get_code
from pathlib import Path
from jinrolog.analysis.estimation.estimator import load_estimator, tasks_in
from jinrolog.analysis.estimation.facts import INDEX, Facts
from jinrolog.analysis.estimation.habits import Habits
from jinrolog.analysis.estimation.tasks import TASKS
from jinrolog.core.public_events import Statement, TalkTurn
from jinrolog.core import EventKind, Role
from jinrolog.core.state import PublicState

for folder in (None, *Path(sys.argv[1]).glob("format*/weights")):
    for task in tasks_in(folder):
        load_estimator(task, folder)
facts = Facts(PublicState(5, 1, tuple(map(Role, sys.argv[2:]))))
facts.apply(TalkTurn(0, 0, 0, Statement(EventKind.CO, Role.SEER)))
facts.apply(TalkTurn(0, 0, 1, Statement(EventKind.CO, Role.HAMSTER)))
estimator = load_estimator(TASKS["contest5"])
print(INDEX[Role.BAKER] < INDEX[Role.HAMSTER])
for chances in (estimator.as_onlooker(facts, Habits.blank(5)), estimator.baselines.from_claims(facts)):
    print(*chances[:, INDEX[Role.WEREWOLF]])
"""


def test_a_new_role_leaves_the_shipped_and_the_released_weights_as_they_are():
    command = [sys.executable, "-c", WITH_A_NEW_ROLE, FORMAT_1.parents[1], *FIVE]
    has_moved, *printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    facts, estimator = Facts(PublicState(5, 1, FIVE)), load_estimator(TASKS["contest5"])
    hear(facts, 0, EventKind.CO, Role.SEER)
    hear(facts, 1, EventKind.CO, Role.HAMSTER)
    usual = np.vstack([estimator.as_onlooker(facts, Habits.blank(5)), estimator.baselines.from_claims(facts)])
    assert has_moved == "True"
    assert list(map(float, printed)) == pytest.approx(usual[:, INDEX[Role.WEREWOLF]])


@st.composite
def games(draw):
    """Any cast, and statements that need make no sense."""
    cast = [Role.WEREWOLF, Role.VILLAGER, *draw(st.lists(st.sampled_from(Role), min_size=2, max_size=20))]
    seat = st.integers(0, len(cast) - 1)
    statement = st.tuples(
        seat, st.sampled_from(EventKind), st.sampled_from(Role), st.none() | seat, st.sampled_from(Species)
    )
    humans = [seat for seat, role in enumerate(cast) if role is not Role.WEREWOLF]
    dead = draw(st.lists(st.sampled_from(humans), unique=True, max_size=len(humans) - 1))
    fate = st.sampled_from([Fate.EXECUTED, Fate.ATTACKED, Fate.UNKNOWN])
    return cast, [(draw(st.lists(statement, max_size=8)), one, draw(fate)) for one in dead]


def played(cast, days, seat_of):
    facts = first_day(cast)
    for statements, dead, fate in days:
        for speaker, kind, role, target, species in statements:
            hear(facts, seat_of(speaker), kind, role, None if target is None else seat_of(target), species)
        end_day(facts, {}, {seat_of(dead): fate})
    return facts


@given(games(), st.sampled_from(["people", "contest15", "contest5"]))
def test_probabilities_always_sum_to_the_cast(game, name):
    cast, days = game
    facts = played(cast, days, int)
    chances = load_estimator(TASKS[name]).as_onlooker(facts, Habits.blank(len(cast)))
    assert chances.min() >= 0
    assert chances.sum(axis=1) == pytest.approx(1)
    assert chances.sum(axis=0) == pytest.approx([Counter(cast)[role] for role in INDEX], abs=1e-6)
    assert not chances[facts.attacked, INDEX[Role.WEREWOLF]].any()


@given(games().filter(lambda game: len(game[0]) <= 14))
def test_seat_numbers_carry_nothing(game):
    cast, days = game
    blank, last = Habits.blank(len(cast)), len(cast) - 1
    plain, mirrored = played(cast, days, int), played(cast, days, lambda seat: last - seat)
    assert public_features(mirrored, blank)[::-1] == pytest.approx(public_features(plain, blank), abs=1e-3)
    assert np.array_equal(
        paper_features(mirrored, blank, Knowledge(last, Role.VILLAGER, {}))[::-1],
        paper_features(plain, blank, Knowledge(0, Role.VILLAGER, {})),
    )
