import re

import pytest
import sample_agents

from jinrolog.core import ActionKind, Channel, EventKind, Role, Store


@pytest.fixture
def play(cli, monkeypatch, capsys):
    """Run `jinrolog play`, and answer each prompt with `answer(prompt, all that has been shown)`."""

    def run(answer, *options):
        shown = []

        def typed(prompt):
            shown.append(capsys.readouterr().out + prompt)
            return answer(prompt, "".join(shown))

        monkeypatch.setattr("builtins.input", typed)
        done = cli("play", "--name", "ミチル", "--seed", 1, *options)
        return done._replace(out="".join(shown) + done.out)

    return run


def typing(*lines, then=""):
    waiting = list(lines)

    def answer(*_):
        if not waiting and not isinstance(then, str):
            raise then
        return waiting.pop(0) if waiting else then

    return answer


def first_choice(shown):
    return re.findall(r"候補：\d+ (\S+)", shown)[-1]


def saved(db, village="play-1"):
    with Store(db, read_only=True) as store:
        return store.village(village)


def test_a_seer_plays_a_whole_game_which_opens_in_the_explorer(play, cli, tmp_path):
    def answer(prompt, shown):
        if "？" in prompt:
            return first_choice(shown)
        name, species = re.search(r"占いの結果、(\S+)は(\S+)でした", shown).groups()
        return "" if "解釈" in shown else f"わたしが占い師だよ。{name}さんは{species}でした。"

    db = tmp_path / "games.duckdb"
    done = play(answer, "--role", "占い師", "--db", db)
    assert done.code == 0 and "→ 解釈：占い師CO／占い結果 " in done.out and "陣営の勝利" in done.out
    assert "ミチル：占い師（" in done.out and re.search(r"日目 .*（\d+\.\d%）", done.out)
    village = saved(db)
    texts = {post.post_no: post.text for post in village.posts}
    claim, result = [event for event in village.events if event.speaker == "ミチル"]
    assert (claim.role, result.kind) == (Role.SEER, EventKind.DIVINED) and "わたし" in texts[claim.post_no]
    assert village.winner and village.finished and not village.problem
    assert cli("report", "--db", db, "--out", tmp_path / "games.html", "--games", 0).code == 0
    assert any("わたしが占い師だよ" in page.read_text("utf-8") for page in tmp_path.rglob("play-1*.html"))


def test_the_pack_attacks_whom_the_person_names(play, tmp_path):
    def answer(prompt, shown):
        pack = ["ミチル", *re.search(r"仲間の人狼：(.*)", shown)[1].split("、")]
        gone = re.findall(r"(\S+)が追放されました", shown)
        prey = [name for name in re.search(r"参加者：(.*)", shown)[1].split("、") if name not in pack + gone]
        if "襲撃しますか" in prompt:
            return prey[0]
        return (
            f"{prey[0]}を襲おう"
            if "囁き" in prompt and gone and "襲撃を提案" not in shown
            else "/quit" * ("2日目" in shown)
        )

    for seed in range(5):  # until the person lives to see the first night
        db = tmp_path / f"{seed}.duckdb"
        done = play(answer, "--players", 15, "--role", "werewolf", "--db", db, "--seed", seed)
        if proposal := re.search(r"解釈：(\S+)の襲撃を提案", done.out):
            break
    victim, village = proposal[1], saved(db)
    assert {action.target for action in village.actions if action.kind is ActionKind.ATTACK_VOTE} == {victim}
    assert any(post.channel is Channel.WOLF and post.speaker != "ミチル" for post in village.posts)


def test_a_villager_is_shown_no_secret_before_the_end(play):
    done = play(typing(), "--players", 9, "--role", "villager")
    during = done.out.partition("陣営の勝利")[0]
    assert "2日目" in during and not re.search("囁き|あなただけに|仲間|を(?:襲撃し|噛み|狙[いお])", during)


def test_an_addressed_agent_answers_at_once_and_commands_cost_no_turn(play):
    def answer(prompt, shown):
        name = re.search(r"「@(\S+) ", shown)[1]
        return ["/status", "／ｈｅｌｐ", "/dance", f"@{name} 誰に投票する？", "@だれか やあ", "/quit"][
            shown.count("ミチル> ") - 1
        ]

    out = play(answer, "--role", "villager").out
    assert re.search(r"解釈：(\S+)に投票先を質問\n\1：@ミチル ", out)
    assert (
        "ミチル（生存）" in out and "そのコマンドはありません" in out and "その名前の生存者はいません" in out
    )


def test_a_target_must_be_one_living_other_player(play):
    def answer(prompt, shown):
        tries = ["ミチル", "99", f"{first_choice(shown)}以外", f"{first_choice(shown)}さんにします"]
        return [*tries, "/quit"][min(shown.count("> ") - 1, 4)]

    out = play(answer, "--role", "seer").out
    assert out.count("一つ入力してください") == 3 and f"占いの結果、{first_choice(out)}は" in out


@pytest.mark.parametrize(("ending", "code"), [(EOFError, 0), (KeyboardInterrupt, 130)])
def test_a_game_that_is_left_shows_the_roles_and_is_saved_as_unfinished(play, tmp_path, ending, code):
    db = tmp_path / "games.duckdb"
    for _ in range(2):
        done = play(typing("おはよう\x1b[2J", then=ending), "--role", "villager", "--db", db)
    assert (
        done.code == code and "中断しました" in done.out and "：人狼（" in done.out and "\x1b" not in done.out
    )
    village = saved(db, "play-2")
    assert not village.finished and any(post.text.startswith("おはよう\x1b") for post in village.posts)


def test_a_seed_repeats_the_game(play):
    assert play(typing()).out == play(typing()).out


def test_a_users_faulty_agent_is_reported(play):
    done = play(typing(), "--agent", f"{sample_agents.__file__}:Faulty")
    assert done.code == 0 and "陣営の勝利" in done.out and "Faulty failed in" in done.err


@pytest.mark.parametrize(
    "options",
    [
        ("--players", 7),
        ("--role", "medium"),
        ("--role", "king"),
        ("--name", "a b"),
        ("--agent", "human-insight"),
    ],
)
def test_a_wrong_call_is_one_sentence(play, options):
    done = play(typing(), *options)
    assert (done.code, done.out, done.err.count("\n")) == (2, "", 1)


def test_a_file_that_is_no_database_is_refused_before_the_game(play, tmp_path):
    (tmp_path / "notes.txt").write_text("keep me")
    done = play(typing(), "--db", tmp_path / "notes.txt")
    assert (done.code, done.out, (tmp_path / "notes.txt").read_text()) == (1, "", "keep me")
