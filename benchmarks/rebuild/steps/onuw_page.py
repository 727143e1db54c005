"""One Night: the picture of the page after a game. It needs playwright and chromium."""

import shutil

from benchmarks.rebuild.workspace import Workspace
from jinrolog.sim.onuw.agent import COMMITMENT
from jinrolog.sim.onuw.web.render import page
from jinrolog.sim.onuw.web.session import Phase, PlaySession


def run(work: Workspace) -> None:
    from playwright.sync_api import sync_playwright

    session = PlaySession("onuw-survey.jsonl", 1, COMMITMENT)
    moves = {
        Phase.START: {"scenario": "seer", "strategy": "capricious"},
        Phase.NIGHT: {"act": "2"},
        Phase.DAY: {"move": "pass"},
        Phase.VOTE: {"move": "vote", "target": "0"},
    }
    while session.phase is not Phase.END:
        form = {"token": session.token, **moves[session.phase]}
        session.submit({name: [value] for name, value in form.items()})
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        tab = browser.new_page(viewport={"width": 1020, "height": 680})
        tab.set_content(page(session))
        tab.evaluate("document.querySelector('details.reasons').open = true")
        tab.screenshot(path=work.root / "docs" / "images" / "onuw.png")
