"""Pages as the site serves them and as people save them."""

import re
import unicodedata
from email.message import EmailMessage

import pytest
import synthetic_site as made
from bs4 import BeautifulSoup

from jinrolog.core import InputError
from jinrolog.scraper import load
from jinrolog.scraper.sites.lands import LANDS


def single_file(text):
    message = EmailMessage()
    message.set_content(text, subtype="html", cte="quoted-printable")
    message.make_related()
    return message.as_bytes()


SAVINGS = {
    "utf-8 under the old declaration": lambda text: text.encode(),
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "euc-jp": lambda text: text.encode("euc_jis_2004", errors="xmlcharrefreplace"),
    "character references": lambda text: text.encode("ascii", errors="xmlcharrefreplace"),
    "kana as macOS splits them": lambda text: unicodedata.normalize("NFD", text).encode(),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "serialised again": lambda text: BeautifulSoup(text, "html.parser").decode(formatter="html5").encode(),
    "a line after each break": lambda text: text.replace("<br />", "<br>\n  ").encode(),
    "capital tags": lambda text: re.sub("</?[a-z]+", lambda tag: tag[0].upper(), text).encode(),
    "links made local": lambda text: re.sub('href="index[^"]*"', 'href="page.html"', text).encode(),
    "links as wget leaves them": lambda text: text.replace("rb?", "rb%3F").encode(),
    "a browser's note": lambda text: ("<!-- saved from url=(0011)about:blank -->\n" + text).encode(),
    "styles inlined": lambda text: text.replace("<head>", f"<head><style>{'p{}' * 20_000}</style>").encode(),
    "single file": single_file,
}


@pytest.mark.parametrize("land", "GF")
@pytest.mark.parametrize("saving", SAVINGS)
def test_saved_pages_under_any_names(tmp_path, land, saving):
    clean = load(made.save_pages(tmp_path / "clean", land))
    (tmp_path / "保存 した").mkdir()
    for name, data in zip("zbxcyad", made.pages(land).values(), strict=True):
        text = data.decode("utf-8" if land == "G" else "cp932")
        (tmp_path / "保存 した" / name).write_bytes(SAVINGS[saving](text))
    assert load(tmp_path / "保存 した") == clean


@pytest.mark.parametrize("land", LANDS, ids=lambda land: land.code)
def test_every_land(tmp_path, land):
    number = 14 if land.code == "OLD" else 140
    [village] = load(made.save_pages(tmp_path, land.code, number))
    assert (village.id, village.problem) == (f"{land.code}{number:03}", None)


def test_villages_mixed_in_one_folder_with_copies_and_clutter(tmp_path):
    for index, data in enumerate([*made.pages("G", 1).values(), *made.pages("F", 1).values()] * 2):
        (tmp_path / f"{index * 5 % 28}.html").write_bytes(data)
    (tmp_path / "list.html").write_bytes(made.document("G", "", "終了した村の記録"))
    (tmp_path / "0_files").mkdir()
    (tmp_path / "0_files" / "advert.html").write_bytes(b"<html><body>Buy bread")
    (tmp_path / "face.jpg").write_bytes(b"\xff\xd8\xff\xe0")
    found = [(village.id, len(village.posts), village.problem) for village in load(tmp_path)]
    assert found == [("F001", 12, None), ("G001", 12, None)]


def test_more_pages_than_are_held_at_once(tmp_path):
    for number in range(1, 41):
        made.save_pages(tmp_path / f"{number:02}", "G", number)
    (tmp_path / "stray").mkdir()
    (tmp_path / "stray" / "copy.html").write_bytes((tmp_path / "01" / "2.html").read_bytes())
    (tmp_path / "02" / "3.html").rename(tmp_path / "stray" / "late.html")
    assert [village.problem for village in load(tmp_path)] == [None] * 40


def test_a_broken_byte_costs_one_character(tmp_path):
    end = "参りました。".encode("cp932")
    [village] = load(made.save_pages(tmp_path, "F", change=lambda data: data.replace(end, end + b"\x82")))
    assert (village.posts[-1].text, village.problem) == ("参りました。\ufffd", None)


def test_characters_beyond_the_basic_plane(tmp_path):
    days = made.village()
    days[5].append(made.say(made.SEER, "𠮷報🐺"))
    assert load(made.save_pages(tmp_path, days=days))[0].posts[-1].text == "𠮷報🐺"


def test_a_message_left_open_does_not_swallow_the_next(tmp_path):
    clean = load(made.save_pages(tmp_path / "clean"))
    unclosed = made.save_pages(tmp_path / "open", change=lambda data: data.replace(b"</div></div>\n", b"\n"))
    assert load(unclosed) == clean


@pytest.mark.parametrize(
    ("gone", "problem"),
    [
        ("0", "the prologue is missing"),
        ("3", "day 3 is missing"),
        ("45", "day 4, the epilogue are missing"),
        ("6", None),
    ],
)
def test_missing_pages(tmp_path, gone, problem):
    made.save_pages(tmp_path)
    for day in gone:
        (tmp_path / f"{day}.html").unlink()
    assert load(tmp_path)[0].problem == problem


def test_posts_keep_the_sites_numbers_after_a_missing_day(tmp_path):
    (made.save_pages(tmp_path) / "1.html").unlink()
    assert [post.post_no for post in load(tmp_path)[0].posts if post.post_no] == [1, 2, 5, 6, 7, 8]


def test_a_page_of_one_channel_is_incomplete_and_a_whole_copy_mends_it(tmp_path):
    page = made.save_pages(tmp_path) / "2.html"
    whole = page.read_bytes()
    page.write_bytes(whole.replace(b"</p>", '</p>mode : <span class="time">人</span>'.encode()))
    assert load(tmp_path)[0].problem == "day 2 was saved showing one channel only"
    (tmp_path / "0 again.html").write_bytes(whole)
    assert load(tmp_path)[0].problem is None


def test_a_page_of_only_the_days_last_posts_is_incomplete(tmp_path):
    days = made.village()
    days[1][:0] = [made.say(made.SEER, "おはよう。")] * 9
    made.save_pages(tmp_path, days=days)
    page = tmp_path / "1.html"
    page.write_bytes(re.sub("<div class=.message ch1.*おはよう.*\n".encode(), b"", page.read_bytes()))
    assert load(tmp_path)[0].problem == "posts 3 to 11 are missing; day 1 needs saving with &mes=all"


def test_a_list_of_players_in_another_wording_gives_away_no_login(tmp_path):
    days = made.village()
    days[5].append(made.announce(f"{made.SEER} （secret）、生存。見物人でした。", "other"))
    [notice] = load(made.save_pages(tmp_path, days=days))[0].notices
    assert notice.text == f"{made.SEER} （…）、生存。見物人でした。"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (made.pages()["001_progress"][:-200], "cut off"),
        (made.document("G", "", "ただいま混み合っています"), "not a village's page"),
        (made.pages()[None], "only its closing page"),
    ],
    ids=["cut off", "error page", "closing page"],
)
def test_pages_that_cannot_be_used(read, data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)


@pytest.mark.parametrize("pair", [b"\x85\x9f", b"\x86\x41", b"\xeb\x88"])
def test_an_unassigned_shift_jis_pair_is_one_bad_character(tmp_path, pair):
    word = "参りました".encode("cp932")
    [village] = load(made.save_pages(tmp_path, "F", change=lambda data: data.replace(word, pair + word)))
    assert village.posts[-1].text == "\ufffd参りました。"


def test_the_order_to_use_ones_ability_is_routine(tmp_path):
    order = '<div class="order">特殊な能力を持つ人は、9:00 までに行動を確定して下さい。</div></body>'.encode()
    [village] = load(made.save_pages(tmp_path, change=lambda data: data.replace(b"</body>", order)))
    assert village.notices == ()


def test_pages_saved_in_play_are_an_unfinished_game(tmp_path):
    for day, page in enumerate(list(made.pages().values())[:3]):
        cut = re.sub("<a [^>]*>(?:[3-9]日目|エピローグ|終了)</a>", "", page.decode())
        (tmp_path / f"{day}.html").write_text(cut, encoding="utf-8")
    [village] = load(tmp_path)
    assert (village.finished, village.problem, village.last_day) == (False, None, 2)
