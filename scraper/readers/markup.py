"""Parsing HTML and getting its text, for the readers of every site's pages."""

import re
from typing import TypeAlias

from lxml import etree

from jinrolog.core.support.documents import Document

Element: TypeAlias = etree._Element

_PAGE_END = re.compile(r"</(?:body|html)\s*>", re.IGNORECASE)
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f]")


def is_html(head: str) -> bool:
    """Whether the start of a text is HTML."""
    return (
        re.match(r"\s*<", head) is not None
        and re.search(r"<(?:!doctype html|html|body|div|table)\b", head, re.IGNORECASE) is not None
    )


def page_text(document: Document) -> str:
    """The HTML of a whole page. The sites' own pages hold broken bytes, which become U+FFFD."""
    text = document.lenient_text()
    if not _PAGE_END.search(text) and not _is_whole_but_minified(text):
        raise document.error("the page is cut off; get it again.")
    return text


def _is_whole_but_minified(text: str) -> bool:
    """Extensions that save a page as one file leave out the optional tags, such as </body>."""
    if re.search("<body", text, re.IGNORECASE) and "SingleFile" not in text[:2000]:
        return False
    opened, closed = (len(re.findall(f"<{end}(?:div|table)\\b", text, re.IGNORECASE)) for end in ("", "/"))
    return 0 < opened <= closed


def parse_page(document: Document) -> Element:
    """The root of a page that could be read to its end."""
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, huge_tree=True, no_network=True)
    root = etree.fromstring(_CONTROL.sub("\ufffd", page_text(document)).encode(), parser)
    if any(entry.level_name == "FATAL" for entry in parser.error_log):
        raise document.error("its markup is too broken to be read to the end; get the page again.")
    return etree.Element("html") if root is None else root


def classes(element: Element) -> list[str]:
    """The element's class names."""
    return element.get("class", "").split()


def shown_text(element: Element, *, without: tuple[str, ...] = ()) -> str:
    """The text as a browser breaks it into lines: at `<br>`, and not where the source does.

    Inner elements whose tag is in `without` are left out.
    """
    if not len(element):
        return _unwrapped(element.text or "")
    pieces = []
    walk = etree.iterwalk(element, events=("start", "end"))
    for event, each in walk:
        if event == "end":
            pieces.append("" if each is element else _unwrapped(each.tail or ""))
        elif each.tag in without and each is not element:
            walk.skip_subtree()
        else:
            pieces.append("\n" if each.tag == "br" else _unwrapped(each.text or ""))
    return "".join(pieces)


def _unwrapped(text: str) -> str:
    if "\n" not in text:
        return text
    return " ".join(filter(None, (line.strip(" \t\r") for line in text.split("\n"))))
