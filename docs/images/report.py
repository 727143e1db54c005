"""Redraw report.png from parts of a report on the real corpus. It shows no player's post.

python docs/images/report.py out/report.html
"""

import io
import shutil
import sys
from base64 import b64encode
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

VILLAGE = "G1005"
CLAIMANTS_ONLY = """() => {
    document.querySelector("#roles").click();
    document.querySelector(".claims tbody:last-of-type").remove();
}"""
MONTAGE = """(claims) => {
    const figures = [...document.querySelectorAll("#simulation figure:has(img)")];
    const row = document.createElement("div");
    row.style = "display: grid; grid-template-columns: repeat(3, 1fr); gap: 2rem; margin: -1.2rem 0 1rem";
    const wins = document.querySelector("#wins ~ .columns > div");
    wins.querySelector("h4").textContent = "Village win rate by day-1 formation";
    wins.querySelector("tr:nth-child(5)").remove();
    row.append(wins, figures[0], figures[1]);
    row.querySelectorAll("details, figcaption small").forEach((extra) => extra.remove());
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
        claims = page.locator(".frame").screenshot()
        page.goto(report.as_uri())
        page.evaluate(MONTAGE, "data:image/png;base64," + b64encode(claims).decode())
        return page.locator(".page").screenshot()


if __name__ == "__main__":
    picture = Image.open(io.BytesIO(draw(Path(sys.argv[1]).absolute()))).convert("RGB")
    picture.quantize(256, dither=Image.Dither.NONE).save(Path(__file__).with_suffix(".png"), optimize=True)
