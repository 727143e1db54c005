import re
from dataclasses import replace

import pytest
from synthetic_logs import AIWOLF_LOG as LOG
from synthetic_logs import NL_SEATS, aiwolf_json

from jinrolog.core import InputError, Notice, Store
from jinrolog.scraper import import_logs, load

A1, A2, A3, A4, A5 = (f"Agent[0{seat}]" for seat in range(1, 6))


def in_words(log, text="おはよう, 皆さん"):
    """The log with natural language for talk."""
    return re.sub(r"(?m)^(\d,(?:talk|whisper),\d,\d,\d),.*", rf"\1,{text}", log)


def test_the_game(read):
    game = read(LOG, "cup/007.log")
    assert (game.source, game.collection, game.title, game.problem) == ("aiwolf", "cup", "007", None)
    assert (game.winner, game.first_vote_day, game.last_day) == ("werewolf", 1, 2)
    assert [(each.name, each.role, each.last_day, each.fate, each.login) for each in game.players] == [
        (A1, "seer", 2, "survived", "team1"),
        (A2, "werewolf", 2, "survived", "team2"),
        (A3, "possessed", 1, "executed", "team3"),
        (A4, "bodyguard", 2, "executed", "team4"),
        (A5, "villager", 2, "attacked", "team5"),
    ]
    assert [(post.post_no, post.day, post.speaker, post.channel, post.turn) for post in game.posts] == [
        (None, 0, A2, "wolf", 0),
        (1, 1, A1, "public", 0),
        (2, 1, A3, "public", 0),
        (3, 1, A5, "public", 1),
        (4, 2, A1, "public", 0),
    ]


def test_revotes_and_night_actions(read):
    assert [
        (each.kind, each.actor, each.target, each.revote) for each in read(LOG).actions if each.day == 1
    ] == [
        ("vote", A1, A2, 0),
        ("vote", A2, A3, 0),
        ("vote", A1, A3, 1),
        ("vote", A2, A3, 1),
        ("execute", None, A3, 0),
        ("divine", A1, A2, 0),
        ("guard", A4, A1, 0),
        ("attack_vote", A2, A1, 0),
        ("attack", None, A1, 0),
    ]


def test_public_talk_becomes_events(read):
    assert [(e.day, e.post_no, e.speaker, e.kind, e.role, e.target, e.species) for e in read(LOG).events] == [
        (1, 1, A1, "co", "seer", None, None),
        (1, 1, A1, "divined", None, A3, "human"),
        (2, 4, A1, "divined", None, A2, "werewolf"),
    ]


def test_the_logs_of_2016_have_no_turn(read):
    old = re.sub(r"(?m)^(\d,(?:talk|whisper),\d),\d", r"\1", LOG).replace("1,attack,1,", "1,attack,-1,")
    game = read(old.replace("DIVINED Agent[02]", "INQUESTED Agent[02]"))
    assert [(post.speaker, post.turn) for post in game.posts] == [
        (name, None) for name in (A2, A1, A3, A5, A1)
    ]
    assert game.events[-1].kind == "identified"
    assert [action.day for action in game.actions if action.kind == "attack"] == [2]


@pytest.mark.parametrize("time", ["", ",1767225600"])
def test_natural_language_with_names(read, time):
    named = re.sub(r"team(\d)", r"team\1,村人\1", in_words(LOG, f"@村人1 おはよう, 3,4番{time}"))
    game = read(named.replace("1,attack,1,false", "1,attack,-1,true"))
    assert (game.source, game.events, game.problem) == ("aiwolf-nl", (), None)
    assert (game.posts[0].speaker, game.posts[0].text) == ("村人2", "@村人1 おはよう, 3,4番")


def test_talk_may_run_over_lines(read):
    assert read(in_words(LOG, "一行目\n二行目")).posts[1].text == "一行目\n二行目"


@pytest.mark.parametrize(
    "data",
    [LOG.rstrip().encode(), LOG.replace("\n", "\r\n").encode("utf-8-sig"), f"\n{LOG}\n\n".encode("utf-16")],
    ids=["no last newline", "windows", "utf-16"],
)
def test_saved_in_other_ways(read, data):
    assert read(data) == read(LOG)


def test_games_of_one_file_name_stay_distinct_and_copies_do_not(read, tmp_path):
    first = read(LOG, "finals/001/000.log")
    read(LOG.replace("Over", "Skip"), "finals/002/000.log")
    assert sorted(game.collection for game in load(tmp_path)) == ["finals/001", "finals/002"]
    assert replace(read(LOG, "copy/000.log"), collection="finals/001") == first


def test_an_unknown_kind_of_line_is_kept(read):
    assert read(LOG.replace("2,vote", "2,weather,rain\n2,vote")).notices == (Notice(2, "weather,rain"),)


@pytest.mark.parametrize(
    ("log", "cause"),
    [
        (LOG[: LOG.index("2,vote")], "unfinished"),
        (LOG[:-5], "unfinished"),
        (LOG[: LOG.index("2,vote") + 3], "unfinished"),
        (LOG[: LOG.index("2,status,3") + 3], "unfinished"),
        (LOG.replace("1,1,WEREWOLF", "1,1,NONE"), "unfinished"),
        (LOG.replace("2,vote,1,4", "2,vote,1,9"), "line 31 names seat 9"),
        (LOG.replace("2,vote,1,4", "2,vote,1"), "line 31 is not as an AIWolf server writes it"),
    ],
    ids=range(7),
)
def test_what_cannot_be_used_is_named(read, log, cause):
    with pytest.raises(InputError, match=cause):
        read(log)


def test_joined_logs_are_each_read(read):
    assert read(LOG.rstrip() + LOG + "\n" + LOG).posts == read(LOG).posts


def test_a_death_without_a_cause_is_a_problem(read):
    assert "gives no cause" in read(LOG.replace("2,attack,5,true\n", "")).problem


@pytest.mark.parametrize(
    ("voters", "rounds"),
    [("12451234", "00001111"), ("234512345", "000011111"), ("1231323", "0001122"), ("31523152", "00001111")],
)
def test_a_dropped_vote_does_not_shift_the_rounds(read, voters, rounds):
    votes = "".join(f"1,vote,{seat},3\n" for seat in voters)
    game = read(re.sub(r"(1,vote,.*\n)+", votes, LOG))
    assert (
        "".join(str(each.revote) for each in game.actions if (each.day, each.kind) == (1, "vote")) == rounds
    )


def log_of_the_json(time=""):
    def status(day):
        for seat, (name, role) in enumerate(NL_SEATS.items(), 1):
            state = "DEAD" if (day, seat) == (2, 3) else "ALIVE"
            yield f"{day},status,{seat},{role},{state},team{seat},{name}"

    talk = [f"0,talk,0,0,1,こんにちは{time}", f"0,whisper,0,0,2,頼んだ @フユ 明日は{time}"]
    day = ["vote,1,2", "vote,3,3", "vote,4,3", "execute,3,VILLAGER", "guard,5,1,SEER", "attackVote,2,1"]
    lines = [*status(0), *talk, "0,divine,1,2,WEREWOLF", *status(1), *(f"1,{line}" for line in day)]
    return "\n".join([*lines, "1,attack,1,false", *status(2), "2,result,2,2,WEREWOLF"])


@pytest.mark.parametrize("time", ["", ",1770000000"])
def test_the_json_is_the_same_game_as_the_log(read, tmp_path, time):
    assert read(aiwolf_json(), "cup/1.json") == read(log_of_the_json(time), "cup/1.log")
    assert len(load(tmp_path / "cup")) == 1


def test_a_game_stored_under_an_earlier_id_is_not_stored_twice(read, tmp_path):
    game = read(log_of_the_json(",1770000000"), "cup/1.log")
    with Store() as store:
        store.add([replace(game, id="aiwolf-000000000000")])
        imported = import_logs(store, tmp_path / "cup", jobs=1)
        assert (imported.new, imported.unchanged, store.village_ids()) == (0, 1, ["aiwolf-000000000000"])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (aiwolf_json()[:-99], "broken or cut off"),
        (aiwolf_json().replace('"win_side": "WEREWOLF"', '"win_side": "NONE"'), "unfinished"),
        ('{"agents": [], "entries": []}', "no packets"),
        ('{"agents": [], "entries": [{}]}', "not as AIWolf's"),
    ],
)
def test_a_json_in_a_folder_is_never_passed_over(tmp_path, content, cause):
    (tmp_path / "1.json").write_text(content, encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        load(tmp_path)
