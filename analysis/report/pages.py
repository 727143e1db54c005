"""Filling the templates. Every value is escaped, so players' text stays text."""

import os
import re
from base64 import b64encode
from functools import cache
from hashlib import sha256
from importlib.resources import files
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from jinrolog.analysis.report.downloads import data_uri, downloads
from jinrolog.analysis.report.tables import Cell, number, score
from jinrolog.analysis.report.wording import Words

_PROSE = {
    r"`(.+?)`": r"<code>\1</code>",
    r"\*\*(.+?)\*\*": r"<b>\1</b>",
    r"\[(.+?)\]": r"<small>(\1)</small>",
}


def render_page(template: str, words: Words, /, **values: object) -> str:
    """One page. The template knows `words` as `t`."""
    return _environment().get_template(template).render(t=words, **values)


def asset(name: str) -> str:
    """A style sheet or script of ours."""
    return files(__package__).joinpath("templates", name).read_text(encoding="utf-8")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "number": number,
        "percent": "{:.1%}".format,
        "score": score,
        "link": lambda name: quote(os.fsencode(name), safe=""),
        "prose": _prose,
        "data_uri": data_uri,
        "digest": lambda script: b64encode(sha256(script.encode()).digest()).decode(),
    }
    environment.globals |= {"downloads": downloads, "rate_cell": Cell.of_rate}
    return environment


def _prose(text: str) -> Markup:
    """Set a sentence's `code`, **figures** and [asides]."""
    html = str(escape(text))
    for pattern, replacement in _PROSE.items():
        html = re.sub(pattern, replacement, html)
    return Markup(html)
