"""Talk CSVs as people save them: the same village as the clean file, or a message that names the cause."""

import csv
import io
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from synthetic_logs import TALK_ROWS, talk_csv

from jinrolog.core import InputError
from jinrolog.core.characters import full_name
from jinrolog.core.support.documents import Document
from jinrolog.scraper.readers.formats import read_document

NAME = "villager_win/village_g14.csv"
CLEAN = talk_csv()
HEADER = ("day", "name", "role", "text")


def written(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


SAVINGS = {
    "mark": CLEAN.encode("utf-8-sig"),
    "cp932": CLEAN.encode("cp932"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last newline": CLEAN.rstrip(),
    "header": talk_csv([HEADER, *TALK_ROWS]),
    "japanese header": talk_csv([("日付", "名前", "役職", "発言"), *TALK_ROWS]),
    "title": f"G14 の記録,,,\n\n{CLEAN}",
    "blank rows": CLEAN.replace("\n", "\n\n,,,\n"),
    "quoted as needed": written(TALK_ROWS),
    "all quoted": written([HEADER, *TALK_ROWS], quoting=csv.QUOTE_ALL),
    "tabs": written(TALK_ROWS, delimiter="\t").encode("utf-16"),
    "semicolons": written(TALK_ROWS, delimiter=";"),
    "split and padded": written([*row[:3], *row[3].partition(",")[::2]] for row in TALK_ROWS),
    "split, not padded": written([*row[:3], *row[3].split(",")] for row in TALK_ROWS),
    "a comma at each end": CLEAN.replace("\n", ",\n"),
    "a space after each comma": "".join(", ".join(row) + "\n" for row in TALK_ROWS),
    "kana as macOS splits them": unicodedata.normalize("NFD", CLEAN),
    "a column more": written([(*HEADER, "memo"), *((*row, "seen") for row in TALK_ROWS)]),
    "other order": written(row[::-1] for row in [HEADER, *TALK_ROWS]),
    "an index column": written((index or "", *row) for index, row in enumerate([HEADER, *TALK_ROWS])),
    "names with a space": talk_csv((day, full_name(name), *rest) for day, name, *rest in TALK_ROWS),
    "names with a wide space": CLEAN.replace("村長", "村長　"),
    "wide digits": CLEAN.replace("2日目", "２日目"),
}


def test_the_clean_file(read):
    village = read(CLEAN, NAME)
    assert (village.id, village.winner, village.last_day, village.problem) == ("G014", "village", 3, None)
    assert [post.text for post in village.posts] == [text for *_, text in TALK_ROWS]
    assert [post.post_no for post in village.posts] == list(range(1, 19))
    assert [(post.day, post.speaker) for post in village.posts[:2]] == [
        (0, "楽天家 ゲルト"),
        (1, "村長 ヴァルター"),
    ]


@pytest.mark.parametrize("saving", SAVINGS)
def test_saved_in_other_ways(read, saving):
    assert read(SAVINGS[saving], NAME) == read(CLEAN, NAME)


@given(
    st.lists(st.text('あa ,;"\n', min_size=1).map("「{}」".format), min_size=18, max_size=18),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(",;\t"),
)
def test_any_text_that_a_spreadsheet_quotes_comes_back(texts, quoting, delimiter):
    rows = [(*row[:3], text) for row, text in zip(TALK_ROWS, texts, strict=True)]
    data = written(rows, quoting=quoting, delimiter=delimiter).encode()
    assert [post.text for post in read_document(Document("x", ("x",), data)).posts] == texts


@pytest.mark.parametrize(
    "text", ['"引用"', '"引用, 句"', '"開いたまま', "末尾,", "途中\rの改行", "あ" * 10**6], ids=range(6)
)
def test_the_original_form_quotes_nothing(read, text):
    rows = [*TALK_ROWS[:2], (*TALK_ROWS[2][:3], text), *TALK_ROWS[3:]]
    assert [post.text for post in read(talk_csv(rows)).posts] == [row[3] for row in rows]


def test_a_post_may_spill_onto_a_second_line(read):
    village = read(CLEAN.replace("おはよう。", "おは\nよう。"))
    assert (len(village.posts), village.posts[6].text) == (18, "おは\nよう。")


@pytest.mark.parametrize(
    ("name", "village_id", "winner"),
    [
        ("wolf_win/village_g1234.csv", "G1234", "werewolf"),
        ("elsewhere/village_g14 (1).csv", "G014", None),
        ("wolf_win/unsorted/F0100.txt", "F100", None),
    ],
)
def test_the_name_gives_the_village_and_the_folder_its_winner(read, name, village_id, winner):
    village = read(CLEAN, name)
    assert (village.id, village.winner) == (village_id, winner)


def test_a_file_of_any_other_name_is_known_by_its_talk(read):
    assert read(CLEAN, "one").id == read(SAVINGS["tabs"], "two").id != read(CLEAN + CLEAN[-32:], "three").id


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "it is empty"),
        (CLEAN.encode("ascii", errors="replace"), "Japanese was lost"),
        (CLEAN.encode()[:-3], "line 18 is cut off"),
        (CLEAN + "3日目,少女", "line 19 is cut off before its text"),
        (CLEAN + CLEAN, "line 19 goes back from 3日目 to プロローグ"),
        (CLEAN.replace("狩人,=", "猟師,="), "line 5 has the role '猟師'"),
        (CLEAN.replace("狩人,薪", "村人,薪"), "line 11 gives 木こり トーマス a second role"),
        (CLEAN.replace("2日目,少女", "2,少女"), "line 13 starts with '2'"),
        (written(TALK_ROWS, quoting=csv.QUOTE_ALL)[:-4], "the quotes of line 18 do not close"),
        (CLEAN.replace("\n", ",seen\n"), "add a header row"),
        (talk_csv((*row[:3], "") for row in TALK_ROWS), "no whole row"),
        ("a,b,c,d\n1,2,3,4\n", "it is not a log of 人狼BBS"),
    ],
    ids=range(12),
)
def test_what_cannot_be_used_is_named(read, content, cause):
    with pytest.raises(InputError, match=f"village_g14.csv: .*{cause}"):
        read(content, NAME)
