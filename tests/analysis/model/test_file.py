import json
import pickle
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from jinrolog.analysis import Model
from jinrolog.analysis.model.actions import HIDDEN_TERMS, TERMS
from jinrolog.analysis.model.file import loads
from jinrolog.core import InputError, NewerFormatError, roles
from jinrolog.sim import compare, simulate

FORMAT_1 = Path(__file__).parents[2] / "fixtures" / "format1" / "model.json"
FORMAT_2 = FORMAT_1.parents[1] / "format2" / "model.json"
FORMAT_3 = FORMAT_1.parents[1] / "format3" / "model.json"


@pytest.mark.parametrize("path", [FORMAT_1, FORMAT_2])
def test_each_format_opens_answers_and_plays(path):
    model = Model.load(path)
    assert model.roles == {"villager", "seer", "possessed", "werewolf"}
    assert (model.population, model.villages) == ("simulated human 5", 6)
    assert model.ask("execute", day=1)["count"].sum() == 6
    assert compare(model, games=10).win_rates["games"].tolist() == [10, 10, 10, 6]


def test_saving_and_pickling_lose_nothing(tmp_path):
    path, shipped = tmp_path / "模型 1.json", Model.shipped()
    shipped.save(path)
    for copy in (Model.load(path), pickle.loads(pickle.dumps(shipped))):
        assert (copy.counts, copy.weights, copy.real) == (shipped.counts, shipped.weights, shipped.real)


def test_the_shipped_model_has_the_present_terms_and_no_talk():
    shipped = Model.shipped()
    for fitted, terms in (
        (shipped.weights, TERMS),
        (shipped.insight, {kind: TERMS[kind] + more for kind, more in HIDDEN_TERMS.items()}),
    ):
        assert all(tuple(term.features for term in fitted[kind]) == terms[kind] for kind in fitted)
    assert "\\u" not in shipped.text


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"format": "jinrolog model"', '"format": "other"', "not an action model"),
        ('"insight": {\n', '"insight": [\n', "not JSON"),
        ('"villages": 6', '"villages": -6', "damaged"),
        ('"villages": 6', '"towns": 6', "lacks 'villages'"),
        ('"claim rivals"', '"claim weather"', "not a set of features"),
        ('"suspicion": {', '"true_role": {', "not a set of features"),
        ('"attack"', '"poison"', "lacks 'counts.attack'"),
        ('"execute": {\n', '"poison": {}, "execute": {\n', "'poison' is not an action"),
    ],
)
def test_a_damaged_file_is_refused(old, new, cause, tmp_path):
    path = tmp_path / "model.json"
    path.write_text(FORMAT_1.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=f"model.json: .*{cause}"):
        Model.load(path)


def parts(place, depth):
    """Each table within this one, and the key of each of its first and last parts."""
    keys = list(place) if isinstance(place, dict) else range(len(place))
    for key in keys if depth < 2 else {*keys[:1], *keys[-1:]}:
        yield place, key
        if isinstance(place[key], dict | list):
            yield from parts(place[key], depth + 1)


@pytest.mark.parametrize("path", [FORMAT_1, FORMAT_2])
def test_a_file_that_lacks_any_part_is_refused(path):
    document, accepted = json.loads(path.read_text(encoding="utf-8")), []
    real = document["real"]
    if path is FORMAT_1:  # nothing else in such a file says which real games it should list
        document["real"] = []
    for place, key in list(parts(document, 0)):
        whole = place.copy()
        del place[key]
        with suppress(InputError):
            loads(json.dumps(document), "model.json")
            accepted.append(key)
        place.clear()
        place.update(whole) if isinstance(place, dict) else place.extend(whole)
    assert (accepted, len(real)) == ([], 1)


def test_a_format_1_model_is_saved_in_the_present_format_and_plays_the_same(tmp_path):
    old = Model.load(FORMAT_1)
    old.save(tmp_path / "model.json")
    new = Model.load(tmp_path / "model.json")
    assert (new.weights, new.counts, new.counts_with_dead) == (old.weights, old.counts, None)


def test_a_newer_missing_or_binary_file_is_refused(tmp_path):
    with pytest.raises(NewerFormatError, match="upgrade"):
        loads('{"format": "jinrolog model", "format_version": 4}', "new.json")
    with pytest.raises(InputError, match="not JSON"):
        loads(b"\xff\x00DUCK", "logs.duckdb")
    for path, cause in ((tmp_path / "none.json", "no such model"), (tmp_path, "cannot be read")):
        with pytest.raises(InputError, match=cause):
            Model.load(path)


@given(
    st.sampled_from([FORMAT_1, FORMAT_2]),
    st.data(),
    st.sampled_from([None, -1, 0, 1.5, 1e308, "x", [], {}, True, [1], {"x": 1}]),
)
def test_any_changed_value_is_refused_or_leaves_a_model_that_plays(path, data, value):
    document = place = json.loads(path.read_text(encoding="utf-8"))
    while True:
        key = data.draw(st.sampled_from(list(place) if isinstance(place, dict) else range(len(place))))
        if not (place[key] and isinstance(place[key], dict | list) and data.draw(st.integers(0, 5))):
            break
        place = place[key]
    place[key] = value
    try:
        model = Model(**loads(json.dumps(document), "model.json"))
    except InputError as error:
        assert str(error).startswith("model.json: ")
    else:
        assert compare(model, cast="aiwolf5", games=2).win_rates["games"][0] == 2


def test_format_3_has_standing_and_answers_by_features_unless_they_are_damaged():
    model, text = Model.load(FORMAT_3), FORMAT_3.read_text(encoding="utf-8")
    assert (model.text, "standing" in model.insight, model.cue_accuracy) == (text, True, 0)
    assert model.ask("execute", round=1)["count"].sum() == 6
    assert compare(model, games=4).traits[0].public_win_rate.total == 4
    packed = model.options["execute"]
    with pytest.raises(InputError, match=r"options\.execute has"):
        loads(text.replace(packed, packed[:-4]), "model.json")
    with pytest.raises(InputError, match="`options` are damaged"):
        Model(**loads(text.replace(packed, packed[::-1]), "model.json")).ask("execute", round=1)


def test_a_new_role_leaves_the_shipped_model_and_its_games_as_they_are(tmp_path):
    source = Path(roles.__file__).read_text(encoding="utf-8")
    source = source.replace('    SEER = "seer"\n', '    BAKER = "baker"\n    SEER = "seer"\n')
    source = source.replace("_TRAITS = {", '_TRAITS = {Role.BAKER: _Traits(("パン屋",)),')
    (tmp_path / "roles.py").write_text(source, encoding="utf-8")
    script = f"""
import sys, importlib.machinery as m
class Finder:
    def find_spec(self, name, *_):
        return m.PathFinder.find_spec(name, [{str(tmp_path)!r}]) if name == "jinrolog.core.roles" else None
sys.meta_path.insert(0, Finder())
from jinrolog.sim import simulate
simulate(cast="baker=1,villager=3,werewolf=1", games=2, jobs=1)
print(simulate(games=5, jobs=1))"""
    printed = subprocess.check_output([sys.executable, "-W", "ignore", "-c", script], text=True)
    assert printed.strip() == str(simulate(games=5, jobs=1))
