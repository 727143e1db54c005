import json
from dataclasses import replace
from math import isnan

import pytest
import talk_villages
from hypothesis import given
from hypothesis import strategies as st

from jinrolog.core import (
    Channel,
    Event,
    EventKind,
    InputError,
    Player,
    Post,
    Role,
    Species,
    Store,
    UsageError,
    Village,
)
from jinrolog.core.records import Findings
from jinrolog.extractors import evaluate
from jinrolog.extractors.scoring import Labels, read_labels, score, split_villages

PETER, LIZA, OTTO = "少年 ペーター", "少女 リーザ", "パン屋 オットー"
CLAIM = Event(1, 1, PETER, EventKind.CO, role=Role.SEER)
RESULT = Event(2, 2, PETER, EventKind.DIVINED, target=LIZA, species=Species.HUMAN)
CLAIM_LABEL = {"action": "CO", "day": 1, "id": 1, "speaker": PETER, "role": ["占い師"]}
RESULT_LABEL = {
    "action": "占い結果",
    "day": 2,
    "id": 2,
    "speaker": PETER,
    "target": [LIZA],
    "species": ["人間"],
}


def village(name="G044"):
    players = tuple(Player(player, None, 2) for player in (PETER, LIZA, OTTO))
    texts = ("星を読むのは僕の役目。", "リーザの星は澄んでいた。")
    posts = tuple(Post(no, no, PETER, Channel.PUBLIC, text) for no, text in enumerate(texts, 1))
    return Village(name, "csv", None, 2, 2, players, posts)


def write(path, *labels, encoding="utf-8", **head):
    path.parent.mkdir(parents=True, exist_ok=True)
    content = {"annotations": labels, "village_id": path.stem} | head
    path.write_text(json.dumps(content, ensure_ascii=False), encoding=encoding, errors="backslashreplace")
    return path


def scored(events, labels):
    return score([(village(), events)], Labels({"G044": tuple(labels)}))


def counts(evaluation, kind):
    return tuple(evaluation.scores.set_index("kind").loc[kind, ["correct", "found", "labelled"]])


@pytest.fixture
def folder(tmp_path):
    return write(tmp_path / "ラベル 一式" / "G044.json", CLAIM_LABEL, RESULT_LABEL).parent


@pytest.fixture
def db(tmp_path):
    events = (CLAIM, replace(RESULT, dropped="a question", rule_id="some-rule"))
    with Store(tmp_path / "logs.duckdb") as store:
        store.add([village()])
        store.save_findings([Findings("G044", events)], filters="all")
    return tmp_path / "logs.duckdb"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_labels_become_events(tmp_path, encoding):
    write(tmp_path / "deep" / "G044.json", CLAIM_LABEL, RESULT_LABEL, encoding=encoding)
    assert read_labels(tmp_path).villages == {"G044": (CLAIM, RESULT)}


def test_targets_pair_with_species_and_spellings_are_tidied(tmp_path):
    label = RESULT_LABEL | {
        "target": ["少女リーザ", "パン屋　オットー"],
        "species": ["人間", "人狼"],
        "day": "2",
    }
    labels = read_labels(write(tmp_path / "g44.json", label))
    assert labels.villages == {"G044": (RESULT, replace(RESULT, target=OTTO, species=Species.WEREWOLF))}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"action": "推理"}, "label 1 has the `action` '推理'"),
        ({"species": ["人間", "人狼"]}, "1 in `target` but 2 in `species`"),
        ({"species": ["灰"]}, "`species` '灰'"),
        ({"day": -1}, "`day`"),
        ({"id": True}, "`id`"),
        ({"speaker": None}, "`speaker`"),
        ({"target": []}, "`target`"),
        ({"action": ""}, "`action` ''"),
        ({"action": "CO", "role": [""]}, "`role`"),
        ({"speaker": "\ud800"}, "broken character"),
    ],
)
def test_a_flawed_label_is_left_out_and_the_rest_of_its_file_counts(cli, db, folder, change, cause):
    write(folder / "G044.json", RESULT_LABEL | change, CLAIM_LABEL)
    labels = read_labels(folder)
    assert (labels.villages, labels.failures) == ({"G044": (CLAIM,)}, ())
    assert "G044.json" in labels.flaws[0].source
    assert cause in labels.flaws[0].cause
    code, _, err = cli("evaluate", folder, "--db", db)
    assert code == 0
    assert cause in err


def test_a_village_without_one_sound_label_is_not_scored(folder):
    write(folder / "G045.json", None, "CO", [])
    labels = read_labels(folder)
    assert (list(labels.villages), len(labels.flaws), labels.failures) == (["G044"], 3, ())


def test_the_villages_outside_tune_are_scored_apart():
    found = [(village("G044"), [CLAIM]), (village("G028"), []), (village("G9001"), [CLAIM])]
    labels = Labels({one.id: (CLAIM,) for one, _ in found})
    evaluation = score(found, labels)
    assert (counts(evaluation, "co"), counts(evaluation.held_out, "co")) == ((2, 2, 3), (1, 1, 2))
    assert evaluation.held_out.held_out.villages == ("G028", "G9001")
    assert score(found[:1], labels).held_out is None


@pytest.mark.parametrize(
    "content", [b"", b"[]", b'{"annotations": [', "{'占'}".encode("cp932"), b"[" * 10**5]
)
def test_what_is_no_label_file_is_named(tmp_path, content):
    (tmp_path / "G044.json").write_bytes(content)
    with pytest.raises(InputError, match=r"G044\.json"):
        read_labels(tmp_path)


def test_files_that_contradict_each_other_or_their_name_are_refused(folder):
    write(folder / "same" / "G044.json", CLAIM_LABEL, RESULT_LABEL)
    write(folder / "other" / "G044.json", CLAIM_LABEL)
    write(folder / "G045.json", CLAIM_LABEL, village_id="G046")
    causes = [failure.cause for failure in read_labels(folder).failures]
    assert len(causes) == 2
    assert "its name says G045" in causes[0]
    assert "other labels" in causes[1]


json_values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3), st.lists, max_leaves=3
)


@given(st.sampled_from(sorted(RESULT_LABEL)), json_values)
def test_any_value_in_a_label_is_read_or_refused(tmp_path_factory, field, value):
    file = write(tmp_path_factory.getbasetemp() / "any" / "G044.json", RESULT_LABEL | {field: value})
    try:
        [label] = read_labels(file).villages["G044"]
    except InputError as error:
        assert "label 1" in error.cause
    else:
        assert label.kind is EventKind.DIVINED


def test_a_split_is_picked_out_of_a_full_folder(folder):
    tune, check = split_villages("tune"), split_villages("check")
    assert (len(tune), len(check), set(tune) & set(check)) == (116, 41, set())
    write(folder / "G028.json", CLAIM_LABEL)
    (folder / "G002.json").write_text("broken, but in neither split", encoding="utf-8")
    assert read_labels(folder, split="check") == Labels({"G028": (CLAIM,)})
    with pytest.raises(UsageError, match="tune or check"):
        read_labels(folder, split="test")


def test_keys_are_compared_as_sets():
    repeat, next_day = replace(CLAIM, post_no=2), replace(CLAIM, day=2)
    wrong_colour = replace(RESULT, species=Species.WEREWOLF)
    bodyguard = replace(CLAIM, speaker=OTTO, role=Role.BODYGUARD)
    evaluation = scored([CLAIM, repeat, next_day, wrong_colour, bodyguard], [CLAIM, RESULT])
    assert counts(evaluation, "co") == counts(evaluation, "co_seer") == (1, 2, 1)
    assert counts(evaluation, "decision") == (0, 1, 1)
    assert counts(evaluation, "co_bodyguard") == (0, 1, 0)
    co = evaluation.scores.iloc[0]
    assert (co.precision, co.recall, co.f1) == (0.5, 1.0, pytest.approx(2 / 3))
    assert (co.precision_low, co.precision_high) == pytest.approx((0.0945, 0.9055), abs=1e-4)
    assert isnan(co.f1_low)  # one village cannot be resampled


def test_what_nobody_labels_is_no_error():
    unlabelled = [replace(CLAIM, role=Role.VILLAGER), replace(RESULT, kind=EventKind.CALL_EXECUTE)]
    evaluation = scored([CLAIM, *unlabelled], [CLAIM])
    assert evaluation.errors.empty
    assert "co_villager" not in set(evaluation.scores.kind)
    assert counts(scored(unlabelled, unlabelled[:1]), "co_villager") == (1, 1, 1)


def test_the_interval_of_f1_is_seeded_and_ignores_order():
    found = [(village(f"G{n:03}"), [CLAIM] if n % 4 else []) for n in range(1, 41)]
    labels = Labels({one.id: (CLAIM,) for one, _ in found})
    scores = score(found, labels).scores
    assert scores.equals(score(found[::-1], labels).scores)
    assert 0.74 < scores.f1_low[0] < scores.f1[0] == 60 / 70 < scores.f1_high[0] < 0.95


def test_labels_at_odds_with_their_post_are_reported_and_scored():
    labels = [replace(CLAIM, post_no=2), replace(RESULT, post_no=9), replace(RESULT, target="司書 クララ")]
    evaluation = scored([CLAIM], labels)
    assert list(evaluation.doubtful_labels.problem) == [
        f"the post is by {PETER} on day 2",
        "the village has no such post",
        "司書 クララ is not in the village",
    ]
    assert counts(evaluation, "co") == (1, 1, 1)


def test_a_store_is_scored_and_a_miss_tells_why(db, folder):
    for name in ("G045", "G046", "G047"):
        write(folder / f"{name}.json", CLAIM_LABEL)
    with Store(db) as store:
        store.add([village("G046"), replace(village("G047"), problem="no epilogue")])
        evaluation = evaluate(store, folder)
    assert counts(evaluation, "co") == (1, 1, 1)
    assert evaluation.left_out == {
        "G045": "not in the database",
        "G046": "not extracted yet",
        "G047": "its record has a problem (no epilogue)",
    }
    [miss] = evaluation.errors.itertuples()
    assert (miss.error, miss.dropped, miss.text) == ("missed", "a question", village().posts[1].text)


def test_the_command_shows_posts_only_on_request(cli, db, folder):
    text = village().posts[1].text
    for form in ((), ("--json",)):
        assert text not in cli("evaluate", folder, "--db", db, *form).out
        assert text in cli("evaluate", folder, "--db", db, "--errors", *form).out
    decision = json.loads(cli("evaluate", folder, "--db", db, "--json").out)["scores"][1]
    assert (decision["kind"], decision["precision"], decision["recall"]) == ("decision", None, 0)


def test_the_command_names_a_broken_file_and_scores_the_rest(cli, db, folder):
    (folder / "G045.json").write_text("{", encoding="utf-8")
    code, out, err = cli("evaluate", folder, "--db", db)
    assert code == 1
    assert "1 village," in out
    assert "G045.json" in err


def test_the_command_says_which_step_is_missing(cli, tmp_path, folder):
    db = tmp_path / "other.duckdb"
    for name, mend in (("G001", "import their talk"), ("G044", "jinrolog extract")):
        with Store(db) as store:
            store.add([village(name)])
        code, _, err = cli("evaluate", folder, "--db", db)
        assert code == 1
        assert mend in err
    assert "no such file" in cli("evaluate", tmp_path / "absent", "--db", db).err


@pytest.mark.parametrize("split", ["tune", "check"])
def test_the_shipped_splits_are_the_labelled_folders(data, split):
    labels = read_labels(data / "bbs-g" / "annotations" / split)
    assert (set(labels.villages), labels.failures) == (set(split_villages(split)), ())


def test_the_filters_are_compared_without_changing_the_store(cli, tmp_path):
    posts = [
        (1, "リーザ", "【占いCO】"),
        (1, "ヤコブ", "【占いCO】なら信じる。"),
        (2, "リーザ", "【ペーターは人間】"),
    ]
    with Store(tmp_path / "raw.duckdb") as store:
        store.add([replace(talk_villages.village(*posts), id="G044")])
    claim = {"id": 1, "day": 1, "speaker": "少女 リーザ", "action": "CO", "role": ["占い師"]}
    write(tmp_path / "G044.json", claim)
    arguments = ("evaluate", tmp_path / "G044.json", "--db", tmp_path / "raw.duckdb", "--compare-filters")
    answer = json.loads(cli(*arguments, "--jobs", 1, "--json").out)
    found = {name: (rows[0]["correct"], rows[0]["found"]) for name, rows in answer["filters"].items()}
    assert found == {"none": (1, 2), "paper": (1, 1), "all": (1, 1)}
    assert answer["scores"] == answer["filters"]["all"]
    assert "0.500 / 1.000 / 0.667" in cli(*arguments, "--jobs", 1).out
    with Store(tmp_path / "raw.duckdb", read_only=True) as store:
        assert store.table("events").empty


def test_scores_on_the_villages_behind_the_rules_come_with_a_warning(cli, db, folder):
    assert "--split check" in cli("evaluate", folder, "--db", db).err


def test_rules_are_not_silently_ignored(cli, db, folder):
    assert cli("evaluate", folder, "--db", db, "--rules", "mine.toml").code == 2
