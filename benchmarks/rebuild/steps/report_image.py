"""The picture of the report, from the BBS corpus. It shows no post. It needs playwright and chromium."""

import io
import shutil
from base64 import b64encode
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import sync_playwright

from benchmarks.rebuild.workspace import Workspace
from jinrolog.analysis import write_report
from jinrolog.cli.options import LanguageOption
from jinrolog.cli.reporting import make_pages
from jinrolog.core import Store
from jinrolog.core.support.files import write_file
from jinrolog.extractors import evaluate
from jinrolog.sim import compare, forecast

AFTER = ("model",)

VILLAGE = "G1005"
CLAIMANTS_ONLY = """() => {
    document.querySelector("#roles").click();
    document.querySelector(".claims tbody:has(.names)").previousElementSibling.remove();
    document.querySelector(".claims tbody:has(.names)").remove();
    const extras = "#log, #curve :is(details, .note)";
    document.querySelectorAll(extras).forEach((one) => one.remove());
    const both = Object.assign(document.createElement("div"), { id: "picture", style: "display: flow-root" });
    document.querySelector(".page").append(both);
    both.append(document.querySelector(".frame"), document.querySelector("#curve"));
    document.querySelector(".curve").style = "max-width: none; height: 8rem";
    document.querySelector("#curve h2").style = "margin: 1.4rem 0 .4rem";
}"""
MONTAGE = """(claims) => {
    const figures = [...document.querySelectorAll("#simulation figure:has(img)")];
    const row = document.createElement("div");
    row.style = "display: grid; grid-template-columns: repeat(3, 1fr); gap: 2rem; margin: -1.2rem 0 1rem";
    const wins = document.querySelector("#wins ~ .columns > figure");
    wins.querySelector("tr:nth-child(5)").remove();
    row.append(wins, figures[0], figures[1]);
    row.querySelectorAll("details, figcaption small, .save").forEach((extra) => extra.remove());
    const table = Object.assign(new Image(), { src: claims, style: "width: 100%" });
    document.querySelectorAll(".masthead, .body, .lead").forEach((rest) => rest.remove());
    document.querySelector(".page").append(row, table);
    document.querySelector(".page").style.paddingBlock = "2rem 1.6rem";
    return table.decode();
}"""


def draw(report: Path) -> bytes:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1152, "height": 900}, device_scale_factor=1.5)
        page.goto((report.with_name(f"{report.stem}-explorer") / "villages" / f"{VILLAGE}.html").as_uri())
        page.evaluate(CLAIMANTS_ONLY)
        claims = page.locator("#picture").screenshot()
        page.goto(report.as_uri())
        page.evaluate(MONTAGE, "data:image/png;base64," + b64encode(claims).decode())
        return page.locator(".page").screenshot()


def run(work: Workspace) -> None:
    with TemporaryDirectory() as folder, Store(work.database("bbs"), read_only=True) as store:
        report = Path(folder) / "report.html"
        evaluation, comparison = evaluate(store, work.source("labels")), compare(store, jobs=work.jobs)
        write_report(store, report, evaluation=evaluation, comparison=comparison, explorer=False)
        curves = partial(forecast, store, noons=True, evenings=True, jobs=work.jobs)
        make_pages(store, report, [VILLAGE], evaluation=None, forecast=curves, lang=LanguageOption.EN)
        picture, png = Image.open(io.BytesIO(draw(report))).convert("RGB"), io.BytesIO()
    picture.quantize(256, dither=Image.Dither.NONE).save(png, "PNG", optimize=True)
    write_file(work.root / "docs/images/report.png", png.getvalue())
