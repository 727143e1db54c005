"""Talk CSVs of games in play, and of games by the live sites' rules."""

import pytest

from jinrolog.core import InputError, Store

NAMES = ["松", "竹", "梅", "菊", "蘭", "柳", "萩"]
SPEAKERS = {1: NAMES, 2: NAMES, 3: NAMES[:5], 4: NAMES[:2]}


def talk(row="{day}日目,{name},,やあ", speakers=SPEAKERS):
    return "".join(row.format(day=day, name=name) + "\n" for day in speakers for name in speakers[day])


def ends(village):
    return [(player.last_day, player.fate) for player in village.players]


@pytest.mark.parametrize(
    "content",
    [
        talk(),
        talk("{day}日目,{name},不明,やあ"),
        talk("{day}日目,{name},?,やあ"),
        talk("{day}日目,{name},やあ"),
        talk("{day}日目, {name}, やあ"),
        f"```csv\n{talk()}```\n",
        "発言者\t日\t発言\n" + talk("{name}\t{day}日目\tやあ"),
    ],
)
def test_nobody_is_dead_for_not_having_posted_today(read, content):
    village = read(content)
    assert (village.finished, village.problem, village.winner) == (False, None, None)
    assert {(post.text, player.role) for post in village.posts for player in village.players} == {
        ("やあ", None)
    }
    assert ends(village) == [(4, "unknown")] * 5 + [(2, "unknown")] * 2


def test_without_a_role_column_commas_belong_to_the_talk(read):
    assert read(talk("{day}日目,{name},やあ") + "4日目,梅,一,二\n").posts[-1].text == "一,二"


def test_a_player_may_fill_in_their_own_role(read):
    village = read(talk().replace("松,,", "松,seer,"))
    assert (village.finished, village.players[0].role) == (False, "seer")


def test_a_game_with_a_winner_is_finished_though_it_has_no_roles(read):
    assert read(talk(), "wolf_win/game.csv").finished


def test_stated_deaths(read):
    village = read(talk() + "3日目,菊,,死亡:処刑\n3日目,蘭,,died: Attacked\n")
    assert ends(village)[2:5] == [(4, "unknown"), (3, "executed"), (3, "attacked")]
    assert [(each.day, each.kind, each.target, each.basis) for each in village.actions] == [
        (3, "execute", "菊", "recorded"),
        (3, "attack", "蘭", "recorded"),
    ]
    assert village.posts == read(talk()).posts


def test_the_nights_victim_begins_the_next_day(read):
    village = read(talk(speakers={2: NAMES}) + "2日目,松,,死亡：襲撃\n")
    assert (village.last_day, ends(village)[:2]) == (3, [(2, "attacked"), (3, "unknown")])


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("3日目,菊,,死亡:病気", "states a death as 病気"),
        ("3日目,桜,,死亡:処刑", "桜, who has no post"),
        ("2日目,菊,,死亡:処刑", "the other rows rule out"),
        ("9日目,菊,,死亡:処刑", "the other rows rule out"),
    ],
)
def test_a_death_that_cannot_be_is_named(read, row, cause):
    with pytest.raises(InputError, match=f"line 22 .*{cause}"):
        read(talk() + row)


def test_a_finished_game_may_start_on_day_2_with_the_live_sites_roles(read):
    roles = dict(zip(NAMES, ["人狼", "共有", "猫又", "狂信者", "妖狐", "背徳者", "子狐"], strict=True))
    rows = talk("{day}日目,{name},<{name}>,やあ", {2: NAMES, 3: NAMES[:3]})
    for name, role in roles.items():
        rows = rows.replace(f"<{name}>", role)
    village = read("2日目,初日犠牲者,占い師,やられた\n" + rows, "villager_win/game.csv")
    assert (village.finished, village.problem, ends(village)[0]) == (True, None, (1, "attacked"))
    assert [player.role for player in village.players[-3:]] == ["hamster", "immoralist", "child_fox"]


def test_a_later_state_of_the_game_replaces_the_earlier(read):
    states = [
        talk(),
        talk() + "4日目,梅,,遅れました\n",
        talk() + "4日目,梅,,遅れました\n3日目,菊,,死亡:不明\n",
    ]
    with Store() as store:
        for state in map(read, states):
            store.add([state])
            assert list(store.villages(findings=False)) == [state]
