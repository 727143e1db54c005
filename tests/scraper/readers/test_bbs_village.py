"""What happens in a village, read alike from old pages, new pages and Jindolf XML."""

from dataclasses import replace

import pytest
import synthetic_site as made
from synthetic_site import (
    GERD,
    GIRL,
    GUARD,
    GUEST,
    LAST_WOLF,
    MADMAN,
    MEDIUM,
    SEER,
    SLEEPER,
    TRADER,
    WOLF,
    announce,
)

from jinrolog.core import Notice
from jinrolog.scraper import load


class Form:
    """A village's days, to be changed by a test and then read in one form."""

    def __init__(self, folder, land, xml):
        self.folder, self.land, self.xml = folder, land, xml
        self.days = made.village(land)

    def swap(self, day, words, *messages):
        """Put `messages` in the place of the day's first one that has these words."""
        index = next(index for index, message in enumerate(self.days[day]) if words in message.text)
        self.days[day][index : index + 1] = messages

    def read(self, **options):
        if self.xml:
            (self.folder / "village").write_bytes(made.jindolf(self.land, days=self.days).encode())
        else:
            made.save_pages(self.folder, self.land, days=self.days)
        [village] = load(self.folder, **options)
        return village


@pytest.fixture(params=["G pages", "F pages", "G xml", "F xml"])
def form(request, tmp_path):
    return Form(tmp_path, request.param[0], request.param.endswith("xml"))


def deeds(village, kind):
    return [(action.day, action.actor, action.target) for action in village.actions if action.kind == kind]


def test_the_outline(form):
    village = form.read()
    assert (village.id, village.title, village.collection) == (f"{form.land}9014", "合成の村", form.land)
    assert (village.winner, village.first_vote_day, village.last_day) == ("village", 2, 4)
    assert (village.problem, village.notices, village.events) == (None, (), ())


def test_roles_and_fates(form):
    players = form.read().players
    assert [(player.name, player.role, player.last_day, player.fate) for player in players] == [
        (GERD, "villager", 1, "attacked"),
        (SEER, "seer", 4, "survived"),
        (WOLF, "werewolf", 2, "executed"),
        (LAST_WOLF, "werewolf", 4, "executed"),
        (GUARD, "bodyguard", 4, "survived"),
        (MEDIUM, "medium", 4, "survived"),
        (MADMAN, "possessed", 3, "executed"),
        (SLEEPER, "villager", 2, "sudden"),
        (GIRL, "freemason", 3, "attacked"),
        (TRADER, "freemason", 4, "survived"),
    ]
    assert {player.fate_basis for player in players} == {"recorded"}


def test_actions_have_the_day_of_the_decision(form):
    village = form.read()
    assert deeds(village, "execute") == [(2, None, WOLF), (3, None, MADMAN), (4, None, LAST_WOLF)]
    assert deeds(village, "divine") == [(1, SEER, WOLF), (2, SEER, MADMAN)]
    assert deeds(village, "guard") == [(2, GUARD, SEER), (3, GUARD, MEDIUM)]
    assert [day for day, _, _ in deeds(village, "vote")] == [2] * 8 + [3] * 7 + [4] * 5
    assert deeds(village, "vote")[:2] == [(2, SEER, WOLF), (2, WOLF, SEER)]


def test_a_failed_attack_counts_and_a_joke_does_not(form):
    assert deeds(form.read(), "attack") == [(1, WOLF, GERD), (2, LAST_WOLF, SEER), (3, LAST_WOLF, GIRL)]


def test_a_joke_just_before_the_news_is_no_attack(form):
    form.swap(4, "命日", made.cry(LAST_WOLF, GIRL), made.cry(LAST_WOLF, TRADER))
    assert deeds(form.read(), "attack")[-1] == (3, LAST_WOLF, GIRL)


def test_all_four_channels(form):
    assert [
        (post.post_no, post.day, post.speaker, post.channel, post.text) for post in form.read().posts
    ] == [
        (1, 0, GERD, "public", "この村は合成です。"),
        (2, 0, GUEST, "public", "用事を思い出しました。"),
        (3, 1, SEER, "public", "【占い師CO】水晶は磨いてある。"),
        (None, 1, WOLF, "wolf", "相方は神父どのか。"),
        (4, 1, TRADER, "public", made.AWKWARD),
        (None, 1, GUARD, "private", "誰を守ろうかな。"),
        (5, 2, SEER, "public", "【モーリッツは人狼】"),
        (None, 3, LAST_WOLF, "wolf", f"{TRADER} ！ 今日がお前の命日だ！"),
        (None, 3, WOLF, "grave", "墓は冷えるのう。"),
        (6, 3, MEDIUM, "public", "【霊能者CO】"),
        (7, 4, TRADER, "public", "今日で終わらせよう。"),
        (8, 5, LAST_WOLF, "public", "参りました。"),
    ]


def test_a_post_that_quotes_the_system_is_only_a_post(form):
    before = form.read()
    form.days[2].append(made.say(SEER, f"{GIRL} は、突然死した。"))
    assert replace(form.read(), posts=before.posts) == before


def test_logins_are_kept_only_on_request(form):
    assert "login" not in repr(form.read()).replace("login=None", "")
    assert {player.name: player.login for player in form.read(keep_logins=True).players} == made.LOGIN


def test_an_unknown_message_is_kept(form):
    form.days[2].append(announce("村に雪が降った。", "snowfall"))
    village = form.read()
    assert (village.notices, village.problem) == ((Notice(2, "村に雪が降った。"),), None)


@pytest.mark.parametrize(
    ("text", "tag", "winner", "problem"),
    [
        ("もう人狼に抵抗できるほど村人は残っていない……。\n夜が続く。", "winWolf", "werewolf", None),
        ("全ては終わったかのように見えた。\nところが。", "winHamster", "hamster", None),
        ("……。", "panic", None, "a system failure left the game without a result"),
    ],
)
def test_other_endings(form, text, tag, winner, problem):
    form.swap(5, "退治", announce(text, tag))
    village = form.read()
    assert (village.winner, village.problem, village.notices) == (winner, problem, ())


def test_a_divined_hamster_dies_beside_the_wolves_victim(form):
    roles = made.ROLES | {TRADER: ("ハムスター人間", "hamster")}
    left = [SEER, LAST_WOLF, GUARD, MEDIUM]
    form.swap(1, "どうやら", made.dealt(roles))
    form.swap(4, "無残", made.divine(SEER, TRADER), made.morning(TRADER, GIRL))
    form.swap(4, "生存者", made.survivors(*left))
    form.days[5] = [
        *made.ballot(left, LAST_WOLF, form.land),
        announce("全ての人狼を退治した……。", "winVillage"),
        made.player_list([SEER, GUARD, MEDIUM], roles),
    ]
    village = form.read()
    assert village.problem is None
    assert (village.players[-1].role, village.players[-1].last_day) == ("hamster", 3)
    assert deeds(village, "attack")[-1] == (3, LAST_WOLF, GIRL)


def test_a_sudden_death_without_a_name_is_inferred(form):
    form.swap(3, "突然死", announce(" は、突然死した。", "suddenDeath", about=""))
    form.days[0].append(announce("13人目、。", "onStage", about=""))
    village = form.read()
    [sleeper] = [player for player in village.players if player.name == SLEEPER]
    assert (sleeper.fate, sleeper.fate_basis, village.problem, village.notices) == (
        "sudden",
        "inferred",
        None,
        (),
    )


def test_a_vote_may_have_no_execution(form):
    vote = made.deed("vote", SEER, WOLF)
    form.days[2].insert(
        0, made.Message("announce", f"{SEER} は {WOLF} に投票した。", f"<counting>{vote}</counting>")
    )
    village = form.read()
    assert (deeds(village, "vote")[0], len(deeds(village, "execute")), village.problem) == (
        (1, SEER, WOLF),
        3,
        None,
    )


def test_a_survivors_list_that_contradicts_the_timeline(form):
    form.swap(4, "生存者", made.survivors(SEER, LAST_WOLF, GUARD, MEDIUM, TRADER, GIRL))
    assert form.read().problem == f"the survivors list of day 4 contradicts the timeline about {GIRL}"


def test_the_dead_do_not_act(form):
    form.swap(4, "守っている", made.guard(GUARD, WOLF))
    assert form.read().problem == f"a guard of day 3 names {WOLF}, who is not a living player"


def test_roles_that_were_not_dealt(form):
    form.swap(1, "どうやら", made.dealt(made.ROLES | {GIRL: ("人狼", "wolf")}))
    assert form.read().problem == "the roles in the epilogue are not those announced on day 1"
