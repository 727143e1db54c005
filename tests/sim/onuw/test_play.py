"""The play page: whole games in a browser, what the page may know, and wrong requests."""

import re
import threading
from http.client import HTTPConnection
from random import Random
from urllib.parse import urlencode

import pytest

from jinrolog.core.errors import InputError, UsageError
from jinrolog.sim.onuw import PlayServer
from jinrolog.sim.onuw.night import Night
from jinrolog.sim.onuw.scenarios import FOR_PEOPLE, deal
from jinrolog.sim.onuw.survey import read_responses
from jinrolog.sim.onuw.web.render import page as render
from jinrolog.sim.onuw.web.session import Phase, PlaySession

MOVES = [{"act": "0"}, *[{"move": "pass"}] * 7, {"move": "vote", "target": "0"}]
CARDS_OVERLAP = """[...document.querySelectorAll(".card")].map(card => card.getBoundingClientRect()).some(
    (a, i, all) => all.slice(i + 1).some(
        b => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom))"""


@pytest.fixture
def survey(tmp_path):
    return tmp_path / "answers" / "survey.jsonl"


@pytest.fixture
def server(survey):
    with PlayServer(survey=survey, seed=1) as serving:
        threading.Thread(target=serving.serve_forever, args=(0.02,), daemon=True).start()
        yield serving
        serving.shutdown()


def request(server, form=None, path="/", **headers):
    connection = HTTPConnection("127.0.0.1", server.server_port)
    connection.request("GET" if form is None else "POST", path, form and urlencode(form), headers)
    with connection.getresponse() as answer:
        return answer.status, answer.read().decode()


def post(server, **form):
    token = re.search(r'name="token" value="(.*?)"', request(server)[1])[1]
    return request(server, {"token": token, **form})


def submit(table, **form):
    table.submit({name: [value] for name, value in {"token": table.token, **form}.items()})


def finish_a_game(server):
    for form in ({"scenario": "seer", "strategy": "fanatical"}, *MOVES):
        assert post(server, **form)[0] == 303


@pytest.mark.parametrize(("scenario", "width"), [("seer", 1200), ("rascal", 340)])
def test_a_whole_game_in_a_browser(browser, server, survey, scenario, width):
    with browser.new_context(viewport={"width": width, "height": 800}) as context:
        page, addresses, complaints = context.new_page(), set(), []
        page.on("request", lambda sent: addresses.add(sent.url.partition("#")[0]))
        page.on("console", lambda message: complaints.append(message.text))

        def press(name):
            """Press a button, and give the cards that lie face up in what the server sends."""
            with page.expect_navigation() as navigation:
                page.get_by_role("button", name=name).first.click()
            assert page.evaluate("document.documentElement.scrollWidth") <= width
            assert not page.evaluate(CARDS_OVERLAP)
            return re.findall(r'data-card="(\w+)"', navigation.value.text())

        page.goto(server.url)
        page.check(f"[name=scenario][value={scenario}]")
        assert press("Deal") == [scenario]
        assert press(re.compile("Look at|Swap")) == [scenario]
        page.select_option("[name=question]", label="Ben, what are you now?")
        assert press("Ask") == [scenario]
        page.select_option("[name=statement]", label=f"I began as the {scenario}.")
        assert press("Say") == [scenario]
        page.reload()
        assert "Turn 3 of 7" in page.inner_text("main")
        assert [press("Pass") for _ in range(5)] == [[scenario]] * 5
        assert page.locator(".talk li").count() == 35
        page.get_by_label("Ben").check()
        assert len(press("Vote")) == 8
        assert re.match("You (win|lose)", page.inner_text("h2"))

        page.click(".reasons summary")
        assert page.locator(".reasons[open] li").count() == 7
        assert "Voted for" in page.inner_text(".reasons[open]")

        assert not survey.exists()
        page.get_by_text("Optional: six questions").click()
        page.check("[name=fun][value='4']")
        page.check("[name=believed][value='0']")
        page.check("[name=believed][value='3']")
        page.fill("[name=comment]", "面白い")
        press("Save my answers")
        (saved,) = read_responses(survey)
        assert (saved.fun, saved.believed, saved.comment, saved.blind) == (2, 2, "面白い", True)
        assert (saved.skilled, saved.sensible) == (None, None)
        assert press("Play again") == []
        assert (addresses, complaints) == ({server.url}, [])


@pytest.mark.parametrize("scenario", FOR_PEOPLE)
def test_until_the_end_no_byte_of_a_page_depends_on_a_hidden_card(scenario, survey):
    table, rng = PlaySession(survey, 0, 1), Random(0)
    submit(table, scenario=scenario, strategy="surprise")
    match = table.match

    def lookalike(truth):
        while True:
            night = Night.at_random(deal(FOR_PEOPLE["random"], rng), rng)
            if night.observation(0) == truth.observation(0) and night.cards != truth.cards:
                return night

    for move in MOVES:
        truth, shown = match.night, render(table)
        for night in (lookalike(truth), truth):
            match.night = night
            if match.game:
                match.game.night = night
            assert render(table) == shown
        assert match.strategy not in shown
        submit(table, **move)
    assert table.phase is Phase.END


def test_the_server_listens_on_loopback_only(server):
    assert server.socket.getsockname()[0] == "127.0.0.1"


def test_a_second_click_makes_no_second_move(survey):
    table = PlaySession(survey, 0, 1)
    submit(table, scenario="random", strategy="fanatical")
    submit(table, act="0")
    token = table.token
    for _ in range(2):
        submit(table, move="pass", token=token)
    assert len(table.view.talk) == 5


@pytest.mark.parametrize(
    "form",
    [{"move": "vote", "target": "0"}, {"move": "say", "statement": "-1"}, {"move": "ask"}, {"move": "<i>"}],
)
def test_a_wrong_move_is_refused_and_changes_nothing(server, form):
    post(server, scenario="seer", strategy="fanatical")
    post(server, act="0")
    before = request(server)
    status, body = post(server, **form)
    assert (status, "That did not work" in body, "<i>" in body) == (400, True, False)
    assert request(server) == before


def test_other_sites_and_pages_are_refused(server):
    assert request(server, Host="elsewhere.invalid")[0] == 403
    assert request(server, {"move": "leave"}, Origin="http://elsewhere.invalid")[0] == 403
    assert request(server, path="/cards")[0] == 404


def test_none_of_them_is_an_answer_and_a_game_is_surveyed_once(server, survey):
    finish_a_game(server)
    assert [post(server, move="survey", believed="7")[0] for _ in range(2)] == [303, 400]
    assert [(saved.believed, saved.sensible, saved.blind) for saved in read_responses(survey)] == [
        (0, None, False)
    ]


def test_answers_that_could_not_be_saved_can_be_sent_again(server, survey):
    finish_a_game(server)
    survey.parent.touch()
    status, body = post(server, move="survey", fun="0")
    assert (status, "Not saved" in body) == (500, True)
    survey.parent.unlink()
    post(server, move="survey", fun="0")
    assert read_responses(survey)[0].fun == -2


def test_a_taken_port_is_refused(server, survey):
    with pytest.raises(UsageError, match="choose another"):
        PlayServer(port=server.server_port, survey=survey)


def test_a_file_of_another_kind_is_never_added_to(tmp_path):
    (tmp_path / "thesis.txt").write_text("Chapter 1", encoding="utf-8")
    with pytest.raises(InputError, match="not a survey response"):
        PlayServer(survey=tmp_path / "thesis.txt")
