"""Results in coined words, late in the day, corrected, or after a confession."""

import pytest
from talk_villages import told

OPENING = [(1, "シモン", "【占い師CO】"), (2, "シモン", "【ペーターは人間】")]


def results(*posts, day=3):
    """What Simon, who claims to be the seer, is found to report on a day."""
    events = (event.split(maxsplit=2) for event in told(*OPENING, *posts))
    return [rest for *head, rest in events if head == [str(day), "シモン"] and not rest.startswith("co ")]


@pytest.mark.parametrize(("heard", "species"), [("【兵→農黒確認】", "werewolf"), ("【農白確認】", "human")])
def test_one_witness_tells_what_a_coined_word_means(heard, species):
    posts = (3, "シモン", "【ヤコブは密航者だった】"), (3, "リーザ", heard)
    assert results(*posts) == [f"divined ヤコブ {species}"]


def test_a_coined_word_that_nobody_explains_is_no_result():
    assert results((3, "シモン", "【ヤコブは密航者だった】")) == []


def test_another_seers_verdict_explains_nothing():
    assert results((3, "シモン", "【ヤコブは密航者だった】"), (3, "リーザ", "【屋→農黒確認】")) == []


@pytest.mark.parametrize(("word", "species"), [("乗組員", "human"), ("密航者", "werewolf")])
def test_a_village_keeps_its_coined_words(word, species):
    posts = [
        (3, "シモン", "【ヤコブは乗組員でした】"),
        (3, "リーザ", "【兵→農白確認】"),
        (4, "シモン", "【オットーは乗組員だ】"),
        (4, "リーザ", "【兵→屋白確認】"),
        (5, "シモン", f"【アルビンは{word}だった】"),
    ]
    assert results(*posts, day=5) == [f"divined アルビン {species}"]


def test_an_announcement_about_one_player_outweighs_loose_words_about_another():
    aside = (3, "シモン", "オットーは人間っすなあ。")
    assert results(aside) == ["divined オットー human"]
    assert results((3, "シモン", "【ヤコブは密航者だった】"), (3, "シモン", "眠い。"), aside) == []


def test_a_result_is_corrected_to_another_player():
    posts = (3, "シモン", "【ヤコブは人間】"), (3, "シモン", "ヤコブは書き損じ。【オットーは人間】")
    assert sorted(results(*posts)) == [
        "divined オットー human",
        "divined ヤコブ human",
        "retract_result ヤコブ human",
    ]


def test_loose_words_after_a_confession_are_no_result():
    loose = (3, "シモン", "ヤコブは人間だよ。")
    assert results(loose) == ["divined ヤコブ human"]
    assert "divined ヤコブ human" not in results((3, "シモン", "【人狼CO】"), loose)
