"""るる鯖 and わかめて, on a synthetic game in each of their forms."""

from dataclasses import replace

import pytest
import synthetic_live as made
from bs4 import BeautifulSoup

from jinrolog.core import InputError
from jinrolog.scraper import load

FORMS = [made.ruru, made.wakamete_text, made.wakamete_page]
every_form = pytest.mark.parametrize("form", FORMS)


def until(kind):
    return made.GAME[: [step[0] for step in made.GAME].index(kind)]


@every_form
def test_the_game(read, form):
    village = read(form())
    dummy = village.players[0].name
    assert village.id == f"{village.source}-9001"
    assert (village.winner, village.first_vote_day, village.last_day) == ("village", 2, 3)
    assert (village.title, village.problem, village.notices, village.finished) == ("合成", None, (), True)
    assert [(each.name, each.role, each.last_day, each.fate) for each in village.players[:4]] == [
        (dummy, "medium", 1, "attacked"),
        ("松", "seer", 3, "survived"),
        ("竹さん", "werewolf", 3, "executed"),
        ("梅,桜", "hamster", 2, "attacked"),
    ]
    assert [(post.post_no, post.day, post.speaker, post.channel) for post in village.posts] == [
        (None, 1, "竹さん", "wolf"),
        (None, 1, "菊", "freemason"),
        (None, 1, "梅,桜", "hamster"),
        (1, 2, "松", "public"),
        (2, 2, "藤", "public"),
        (None, 2, "藤", "grave"),
        (None, 2, "柳", "private"),
        (3, 3, "萩", "public"),
    ]
    assert village.posts[-1].text == made.QUOTING
    votes = [each for each in village.actions if each.kind == "vote"]
    assert [(each.day, each.revote, each.target) for each in votes if each.actor == "萩"] == [
        (2, 0, "松"),
        (2, 1, "藤"),
        (3, 0, "竹さん"),
    ]
    last = "recorded" if form is made.ruru else "inferred"
    assert [(a.day, a.kind, a.actor, a.target, a.basis) for a in village.actions if a not in votes] == [
        (1, "divine", "松", "菊", "recorded"),
        (1, "attack", "竹さん", dummy, "recorded"),
        (2, "execute", None, "藤", "recorded"),
        (2, "guard", "柳", "松", "recorded"),
        (2, "divine", "松", "梅,桜", "recorded"),
        (2, "attack", "竹さん", "松", "recorded"),
        (3, "execute", None, "竹さん", last),
    ]


@every_form
def test_nothing_that_identifies_a_person_is_kept(read, form):
    odd = ("notice", f"handle3◆TripCode3x が {' '.join(made.SECRETS[:2])} 2001:db8::7 から再接続")
    page = form(game=[*made.GAME[:10], odd, ("say", "松", "私は◆TripCode1xです"), *made.GAME[10:]])
    village, with_logins = read(page), read(page, keep_logins=True)
    assert "再接続" in village.notices[0].text
    for secret in (*made.SECRETS, "db8", "handle", "TripCode"):
        assert secret not in repr(village)
    assert with_logins.players[1].login.replace(" ", "") == "handle1◆TripCode1x"
    assert replace(with_logins, players=village.players) == village


@pytest.mark.parametrize("form", [made.ruru, made.wakamete_page])
@pytest.mark.parametrize("encoding", ["utf-8", "cp932"])
def test_a_page_written_out_again(read, form, encoding):
    pretty = BeautifulSoup(form(), "lxml").prettify()
    assert read(pretty.encode(encoding, "xmlcharrefreplace")) == read(form())


def test_a_page_and_its_copied_text_are_one_game(read):
    assert read(made.wakamete_text().replace("\n", "\r\n").encode("cp932")) == read(made.wakamete_page())


def test_a_page_turned_to_oldest_first(read):
    soup = BeautifulSoup(made.ruru(), "lxml")
    for table in soup.select(".d12151 > table"):
        table.extend(table.find_all("tr", recursive=False)[::-1])
    for pair in list(zip(soup.select(".d12150"), soup.select(".d12151"), strict=True))[::-1]:
        soup.body.extend(pair)
    assert read(str(soup)) == read(made.ruru())


def test_a_broken_phase_notice_is_made_up_for_by_the_heading(read):
    broken = read(made.ruru().replace("3日目の朝に", "3日目の\ufffdに"))
    assert replace(broken, notices=()) == read(made.ruru())


@pytest.mark.parametrize(
    ("form", "words"),
    [
        (made.ruru, "引き分けです"),
        (made.wakamete_text, "「引き分け」です！"),
        (made.wakamete_page, "「引き分け」です！"),
    ],
)
def test_a_draw(read, form, words):
    seats = [(name, role, name != made.DUMMY) for name, role, _ in made.SEATS]
    village = read(
        form(game=[*until("ballot"), *[("ballot", 2, made.TIED)] * 4, ("notice", words)], seats=seats)
    )
    assert (village.winner, village.problem, village.actions[-1].revote) == ("draw", None, 3)


def test_an_abandoned_village(read):
    corpses = [("corpse", name) for name, *_ in made.SEATS]
    village = read(made.ruru(game=[*until("ballot"), *corpses, ("notice", "この村は廃村になりました……。")]))
    assert (village.winner, village.problem) == (None, "the village was abandoned on day 2")
    assert [player.fate for player in village.players] == ["attacked"] + ["unknown"] * 8


@every_form
def test_a_game_in_play(read, form):
    seats = [(name, "", name != made.DUMMY) for name, *_ in made.SEATS]
    village = read(form(game=until("ballot"), seats=seats))
    assert (village.finished, village.winner, village.problem, village.last_day) == (False, None, None, 2)
    assert {(each.role, each.last_day, each.fate) for each in village.players[1:]} == {(None, 2, "unknown")}


@every_form
def test_namesakes_are_told_apart_by_what_they_do(read, form):
    seats = [(made.DUMMY, "村人", False), ("松", "村人", True), ("松", "人狼", False), ("菊", "村人", True)]
    game = [("night", 1), ("attack", "松", made.DUMMY), ("corpse", made.DUMMY), ("day", 2)]
    ending = [("execute", "松"), ("end", "村　人")]
    village = read(form(game=game + ending, seats=seats))
    assert [(each.name, each.fate) for each in village.players[1:3]] == [
        ("松", "survived"),
        ("松 (2)", "executed"),
    ]
    assert (village.actions[0].actor, village.problem) == ("松 (2)", None)
    unclear = read(form(game=[*game, ("say", "松", "どちらの私でしょう"), *ending], seats=seats))
    assert unclear.problem.startswith("several players are named 松")


@every_form
def test_a_death_in_unknown_words_is_dated_but_has_no_cause(read, form):
    game = [
        ("notice", "梅,桜さんは呪いに倒れました") if step == ("corpse", "梅,桜") else step
        for step in made.GAME
    ]
    village = read(form(game=game))
    assert (village.players[3].last_day, village.players[3].fate, village.problem) == (2, "unknown", None)
    assert len(village.notices) == 1


@pytest.mark.parametrize(
    ("lost", "problem"),
    [
        ("柳さん\t0 票\t投票先 → 竹さんさん\n", "a ballot of day 3 does not add up"),
        (" 2日目の朝となりました。\n", "the start of day 2 is missing"),
        (" 初日犠牲者さんは翌日無残な姿で発見された・・・。\n", "the cast list contradicts the timeline"),
    ],
)
def test_lost_lines_are_a_problem(read, lost, problem):
    assert read(made.wakamete_text().replace(lost, "")).problem.startswith(problem)


def test_the_dummy_divines_unnamed_and_the_child_fox_with_a_mark(read):
    text = made.wakamete_text().replace("菊さんを占います。 >>> 松 <<<", "菊さんを占います。")
    village = read(text.replace(" 梅,桜さんを占います。", " 梅,桜さんを占います。[子狐]"))
    assert [(each.actor, each.target) for each in village.actions if each.kind == "divine"] == [
        (None, "菊"),
        ("松", "梅,桜"),
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (made.wakamete_text().replace("\t", " "), "tabs were lost"),
        (made.wakamete_text().replace("番地", ""), "lacks the cast, the log or"),
        (made.ruru()[:-200], "cut off"),
        (made.ruru(game=until("ballot")).replace("d1221", "x"), "an unfinished るる鯖 page"),
        ('<html><body><a href="sow.cgi?vid=3">村</a></body></html>', "人狼議事"),
        ("<html><body><script>gon.potofs = [];</script>", "人狼議事"),
        ("<html><body><div>よその掲示板</div>", "not a village's page of 人狼BBS, るる鯖 or わかめて"),
    ],
)
def test_what_cannot_be_used_is_named(read, content, cause):
    with pytest.raises(InputError, match=cause) as refused:
        read(content)
    assert ("again" in refused.value.cause) == (cause == "cut off")


@pytest.mark.parametrize(
    "name, text, cause",
    [
        ("copy.txt", "◆太郎さん\t「おはよう」\n" * 3, "without the cast list"),
        ("139082.txt", "", "it is empty"),
        ("log9001.txt", "2日目の朝になりました\n太郎 おはよう", "save the page as HTML"),
    ],
)
def test_a_spoilt_text_in_a_folder_is_named(tmp_path, name, text, cause):
    (tmp_path / name).write_text(text, encoding="utf-8")
    (tmp_path / "notes.txt").write_text("あとで読む", encoding="utf-8")
    failures = []
    assert load(tmp_path, on_failure=failures.append) == []
    assert [(failure.source, cause in failure.cause) for failure in failures] == [
        (str(tmp_path / name), True)
    ]
