"""The benchmark for language models, on synthetic villages."""

import json
from dataclasses import replace

import pytest
from other_secrets import with_another_future, with_other_secrets

from jinrolog.analysis import Model, evaluate_tasks, export_tasks
from jinrolog.analysis.estimation.estimator import load_estimator
from jinrolog.analysis.estimation.tasks import TASKS
from jinrolog.analysis.tasks import folder as writing
from jinrolog.analysis.tasks.items import items_of
from jinrolog.analysis.tasks.record import SHORT_TOKENS, tokens_in
from jinrolog.core import Channel, Fate, InputError, Post, Store
from jinrolog.extractors import find_events


@pytest.fixture(scope="module")
def folder(games_db, tmp_path_factory):
    out = tmp_path_factory.mktemp("tasks")
    with Store(games_db, read_only=True) as store:
        assert export_tasks(store, out, days=[3], jobs=1).keys() == {"werewolves", "claimant", "execution"}
    return out


def rows(folder, part):
    paths = sorted((folder / part).iterdir())
    return [json.loads(line) for path in paths for line in path.read_text("utf-8").splitlines()]


def predictions(tmp_path, lines):
    text = "\n".join(json.dumps({"id": item, "prediction": said}) for item, said in lines)
    (tmp_path / "mine.jsonl").write_text(text, encoding="utf-8")
    return tmp_path / "mine.jsonl"


def shown(village, day):
    items = items_of(village, [day], find_events, Model.shipped().weights["execute"])
    return {item.id: replace(item, answer=[]) for item in items}


def test_no_item_and_no_baseline_sees_a_secret_or_the_future(store):
    village = store.village("G9001")
    other = with_other_secrets(with_another_future(village, 3))
    executed = replace(other.players[-1], fate=Fate.EXECUTED, last_day=3)
    assert village.players[-1].last_day >= 3
    players = [replace(one, fate=Fate.UNKNOWN) if one.fate is Fate.EXECUTED else one for one in other.players]
    assert shown(replace(other, players=(*players[:-1], executed)), 3) == shown(village, 3)
    assert {item.question for item in shown(village, 3).values()} == {"werewolves", "claimant", "execution"}


def test_an_execution_is_asked_before_the_talk_that_it_is_inferred_from(store):
    village = store.village("G9001")
    telling = [
        one for one in village.events if one.day == 3 and one.kind in ("call_execute", "decide_execute")
    ]
    items = shown(village, 3)
    assert telling
    for event in telling:
        assert f"[{event.post_no}]" in items["G9001-day3-werewolves"].record
        assert f"[{event.post_no}]" not in items["G9001-day3-execution"].record
    assert "# Day 3" in items["G9001-day3-execution"].record


def test_the_short_record_fits_however_long_the_talk(store):
    village = store.village("G9001")
    more = (Post(5000 + n, 3, village.players[-1].name, Channel.PUBLIC, "長い話" * 99) for n in range(60))
    village = replace(village, posts=(*(one for one in village.posts if one.day <= 3), *more))
    item = shown(village, 3)["G9001-day3-werewolves"]
    assert tokens_in(item.record) > SHORT_TOKENS >= tokens_in(f"{item.short_record}\n\n{item.prompt}")
    assert "claims seer" in item.short_record
    assert "[5059]" in item.short_record


def test_a_village_that_the_shipped_models_saw_gets_a_model_fitted_without_it(store, monkeypatch):
    estimator = replace(load_estimator(TASKS["people"]), trained_on=frozenset({"G9001"}))
    fold = replace(Model.shipped(), weights={"execute": ("own",)}, left_out=frozenset({"G9001"}))
    monkeypatch.setattr(writing, "load_estimator", lambda _: estimator)
    for folds, expected in (([Model.shipped(), fold], ("own",)), ([Model.shipped()], None)):
        monkeypatch.setattr(writing, "fit_folds", lambda *_, folds=folds, **__: folds)
        terms = [own for _, own in writing._with_unseen_terms(store, ["G9001", "G9002"])]
        assert terms == [expected, Model.shipped().weights["execute"]]


def test_the_answers_are_apart_and_true(folder, store):
    assert not {"answer", "model"} & rows(folder, "items")[0].keys()
    answers = {row["id"]: row["answer"] for row in rows(folder, "answers")}
    living = [one for one in store.village("G9001").players if one.last_day >= 3]
    assert answers["G9001-day3-werewolves"] == [one.name for one in living if one.role == "werewolf"]
    assert answers["G9001-day3-execution"] == [
        one.name for one in living if (one.fate, one.last_day) == (Fate.EXECUTED, 3)
    ]


def test_right_answers_score_best_and_a_copied_baseline_ties_with_it(folder, tmp_path):
    right = [
        (row["id"], [name.split(" ", 1)[-1] if name != "none of them" else name for name in row["answer"]])
        for row in rows(folder, "answers")
    ]
    scores = evaluate_tasks(predictions(tmp_path, right), folder).query("method == 'yours'")
    assert scores.groupby("measure")["value"].agg(set).to_dict() == {"accuracy": {1}, "brier": {0}}
    copied = [(row["id"], row["model"]) for row in rows(folder, "baselines")]
    scores = evaluate_tasks(predictions(tmp_path, copied), folder).query("method == 'model'")
    assert not scores[["lead", "lead_low", "lead_high"]].to_numpy().any()
    assert (scores["low"] <= scores["high"]).all()


def test_no_answer_is_scored_as_chance(cli, folder, tmp_path):
    [item] = [row for row in rows(folder, "answers") if row["id"] == "G9001-day3-werewolves"]
    file = predictions(tmp_path, [(item["id"], None)])
    printed = json.loads(cli("evaluate", file, "--tasks", folder, "--json").out)
    assert printed["scores"][0]["value"] == pytest.approx(len(item["answer"]) / len(item["options"]))
    assert (printed["unanswered"], printed["scores"][0]["low"]) == (1, None)
    assert "scored as chance: 1" in cli("evaluate", file, "--tasks", folder).err
    assert cli("evaluate", file).code == 2


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([], "it is empty"),
        ([("G1", None)], "line 1: G1 is no item"),
        ([("G9001-day3-execution", None)] * 2, "line 2: G9001-day3-execution comes twice"),
        ([("G9001-day3-execution", "somebody")], "has no option 'somebody'"),
        ([("G9001-day3-execution", [0.5])], "a chance from 0 to 1 for each"),
        ([("G9001-day3-seer", {"none of them": 80})], "a chance from 0 to 1 for each"),
        ([(7, None)], "line 1 is not a JSON object"),
    ],
)
def test_a_bad_prediction_is_named_with_its_line(folder, tmp_path, lines, words):
    with pytest.raises(InputError, match=words):
        evaluate_tasks(predictions(tmp_path, lines), folder)


def test_a_day_without_items_writes_nothing(cli, games_db, tmp_path):
    outcome = cli("export", "tasks", "--db", games_db, "--out", tmp_path / "new", "--day", 40, "--jobs", 1)
    assert (outcome.code, (tmp_path / "new").exists()) == (1, False)
