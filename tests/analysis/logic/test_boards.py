import json
from pathlib import Path

import pytest

from jinrolog.analysis import reason
from jinrolog.analysis.logic.wording import as_json, describe, why_broken
from jinrolog.core import InputError, Role
from jinrolog.sim import forecast

HEAD = "cast: villager=3, seer=1, medium=1, bodyguard=1, possessed=1, werewolf=2\n"
HEAD += "players: Ann Bob Cy Dan Eve Fay Gus Hal Ida\n"
BOARD = HEAD + "seer Ann: Hal● Cy○\nseer Bob: Cy○ Dan○\nmedium Cy: Ida○\nexecuted: Ida\nattacked: Hal\n"
LOOSE = """# 昨日の村
配役：村３　占１　霊１　狩１　狂１　狼２
参加者：Ann、Bob、Cy、Dan、Eve、Fay、Gus、Hal、Ida

占いCO　ＡＮＮ：hal黒、Cy〇
SEER bob: 白Cy 白Dan  # out on the first day
霊能 Cy（1日目）→ Ida=human
吊り　Ida
噛み：Hal
"""
FOX = "cast: 村4 占1 狩1 共2 狼2 狐1\nrules: live\n"
FOX += "players: アオ キイ クロエ シロ チャ ハイ ベニ モモ ルリ レン\n"


@pytest.fixture
def board(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "board.txt").write_bytes(text.encode(encoding))
        return tmp_path / "board.txt"

    return write


def test_a_broken_claim_has_its_shortest_reason_in_both_languages(board):
    [found] = reason(board=board(BOARD))
    assert why_broken(found, "Ann") == "called Hal a werewolf on day 1, and Hal was attacked that night"
    assert why_broken(found, "Ann", "ja") == "1日目にHalを人狼と判定、Halはその夜に襲撃された"
    assert (found.humans, found.executions_left, found.power_play) == (("Bob", "Cy", "Dan"), 3, False)
    assert {lineup["Ann"] for lineup in found.views["Bob"].lineups} == {Role.POSSESSED, Role.WEREWOLF}


def test_the_guide_shows_what_the_command_prints(board, cli, monkeypatch):
    guide = (Path(__file__).parents[3] / "docs/guides/reason.md").read_text(encoding="utf-8")
    typed, answer = (block.partition("```")[0] for block in guide.split("```text\n")[1:])
    monkeypatch.chdir(board(typed).parent)
    assert cli("reason", "--board", "board.txt").out.startswith(answer)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_a_loosely_typed_board_gives_the_same_answer(board, encoding):
    assert describe(*reason(board=board(BOARD))) == describe(*reason(board=board(LOOSE, encoding)))


@pytest.mark.parametrize(
    "cast",
    ["村村村占霊狩狂狼狼", "村人3人 占1 霊1 狩人1 狂人1人狼2", "3 villagers, 1 seer, 1霊 1狩 1狂 2 wolves"],
)
def test_a_cast_may_be_typed_as_players_write_it(board, cast):
    typed = f"cast: {cast}\n" + BOARD.partition("\n")[2]
    assert describe(*reason(board=board(typed))) == describe(*reason(board=board(BOARD)))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("seer Anne: Bob○", "'anne' is no player"),
        ("seer Ann: Bob Cy○", "Bob needs ○ or ●"),
        ("seer Ann: Bob○ Bob●", "two different things"),
        ("seer:", "the claimant is missing"),
        ("seer Ann day 4:", "cannot claim on day 4"),
        ("medium Ann: Bob○", "Bob is alive"),
        ("bodyguard Ann: Bob", "more guards than nights"),
        ("bodyguard Ann: Bob+Cy", "one player a night"),
        ("freemason Ann: Bob", "the cast has no freemason"),
        ("executed: Ann", "0 entries for attacked"),
        ("players: Ann", "line 2 gave players already"),
        ("sear Ann:", "starts with no role"),
        ("rules: chess", "no rule set"),
    ],
)
def test_a_mistake_is_named_with_its_line(board, line, cause):
    with pytest.raises(InputError, match=f"line 3: .*{cause}"):
        reason(board=board(HEAD + line))


def test_nights_with_two_dead_or_none_guards_partners_and_later_claims(board):
    two_dead = (
        "処刑: レン\n襲撃: ルリ+モモ\n占い アオ: キイ○ ルリ○\n占い ベニ: キイ○ シロ○\n共有 チャ: ハイ\n"
    )
    [found] = reason(board=board(FOX + two_dead))
    assert (found.day, list(found.broken)) == (3, ["ベニ"])  # the fox died, and not by ベニ's divination
    assert {"チャ", "ハイ"} <= set(found.views["チャ"].humans) and "チャ" in found.greys
    assert "クロエ" in found.views["チャ"].greys
    [found] = reason(board=board(HEAD + "executed: Ida\nattacked: -\nbodyguard Ann: Bob\n"))
    assert found.views["Ann"].humans == ("Ann", "Bob")
    late = HEAD + "executed: Ida\nattacked: Hal\nseer Ann{}: Bob●\n"
    assert [reason(board=board(late.format(day)))[0].werewolves for day in ("", " day 2")] == [("Bob",), ()]


def test_when_nothing_fits_it_says_what_to_doubt(board):
    path = board(HEAD + "seer Ann: Hal●\nexecuted: Ida\nattacked: Hal\n")
    record = as_json(*reason(board=path))
    assert (record["fits"], record["broken"], record["humans"]) == (False, [], ())
    assert record["doubts"][0] == "doubt line 3: Ann called Hal a werewolf on day 1"
    assert record["doubts"][-1].endswith("(--drop true_one_claims)")
    assert list(reason(board=path, drop=["true_one_claims"])[0].broken) == ["Ann"]


def test_own_knowledge_gives_a_win_and_a_small_budget_no_guess(board):
    path = board("cast: aiwolf5\nplayers: A B C D E\nseer A: B●\nseer C: D○\n")
    assert reason(board=path)[0].winning_executions == ()
    [found] = reason(board=path, known="A=seer")
    assert (found.winning_executions, found.plan.execute, found.plan.then) == (("B", "C"), "B", None)
    assert reason(board=path, known="A=seer", budget=1)[0].winning_executions is None


@pytest.mark.filterwarnings("ignore:The model was not fitted")
def test_a_board_is_forecast_after_each_execution(board):
    path = board("cast: aiwolf5\nplayers: A B C D E\nseer A: B●\nseer C: D○\nknown: A=seer")
    table = forecast(board=path, executions=True, games=10, jobs=1).set_index("executed")
    assert table.loc["B", "village_win_probability"] == 1 > table.loc["A", "village_win_probability"]


def test_the_command_answers_good_boards_and_names_bad_ones(board, cli):
    done = cli("reason", "--board", board(BOARD), "--board", "missing.txt", "--json")
    assert (done.code, json.loads(done.out)[0]["broken"]) == (1, ["Ann"]) and "missing.txt" in done.err
    assert cli("reason").code == cli("reason", "--board", board(BOARD), "--day", 2).code == 2
