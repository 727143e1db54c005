"""Files that are more than one log's text: a browser's web archive, a workbook, several games in a row."""

import csv
import email
import io
import plistlib
import re
from dataclasses import replace
from itertools import pairwise

from jinrolog.core.support.documents import Document, unix_or_windows
from jinrolog.core.support.sheets import workbook_sheets
from jinrolog.scraper.readers.markup import is_html
from jinrolog.scraper.readers.talk_rows import has_rows

_MHTML = re.compile(r"(?:[\w-]+:.*\n|[ \t].*\n){0,30}Content-Type: multipart/related", re.IGNORECASE)
_SAFARI_ARCHIVE = re.compile(
    rb"(?:bplist00|<\?xml.{0,300}<plist).{0,300}Web(?:MainResource|Subresources)", re.DOTALL
)
# In each pattern, group 1 is where a further game starts.
_NEXT_PAGE = re.compile(
    rb"(?:</(?:html|body|div|table|village)\s{0,9}>(?:\s|<!--[^<>]{0,999}-->){0,99})"
    rb"((?:\xef\xbb\xbf)?<(?:\?xml|!doctype|html|head)\b)",
    re.IGNORECASE,
)
_NEXT_AIWOLF_LOG = re.compile(
    rb"(?:\n|,(?:VILLAGER|WEREWOLF|NONE))((?:\xef\xbb\xbf)?0,status,1,[A-Z]+,ALIVE)"
)
_NEXT_WAKAMETE_TEXT = re.compile(
    r"(◆ ?村人たち)(?=[^\n]{0,40}\n(?:(?!◆ ?村人たち).){0,20000}?\n\s*◆ ?出来事)", re.DOTALL
)


def logs_in(document: Document) -> list[Document]:
    """The logs that a file holds, which is mostly the file itself."""
    if document.data.startswith(b"PK\x03\x04"):
        return _talk_sheets(document) or [replace(document, data=b"PK")]
    if _SAFARI_ARCHIVE.match(document.data):
        document = _main_resource(document)
    elif _MHTML.match(document.head()):
        document = _first_page(document)
    games = _games(document)
    if len(games) == 1:
        return [document]
    return [
        replace(document, name=f"{document.name} (part {n})", data=game) for n, game in enumerate(games, 1)
    ]


def _games(document: Document) -> list[bytes]:
    """Where it can, it cuts the bytes, as joined files need not share an encoding."""
    head, data = document.head(), document.data
    is_markup = is_html(head) or head.lstrip().startswith("<?xml")
    if is_markup or "0,status,1," in head:
        data = document.lenient_text().encode() if b"\0" in data[:99] else data  # UTF-16 or UTF-32
        starts = [found.start(1) for found in (_NEXT_PAGE if is_markup else _NEXT_AIWOLF_LOG).finditer(data)]
        return [game for a, b in pairwise([0, *starts, len(data)]) if (game := data[a:b]).strip()]
    if "村人たち" in head:
        text = unix_or_windows(document.lenient_text())
        starts = [found.start(1) for found in _NEXT_WAKAMETE_TEXT.finditer(text)][1:]
        return [text[a:b].encode() for a, b in pairwise([0, *starts, len(text)])]
    return [data]


def _talk_sheets(document: Document) -> list[Document]:
    """Each sheet of talk as a CSV. Of several, each is named by its tab, as a lone one is by its file."""
    tables = {}
    for title, rows in workbook_sheets(document.name, document.data).items():
        text = io.StringIO()
        csv.writer(text, quoting=csv.QUOTE_ALL).writerows(rows)
        if has_rows(text.getvalue()[:32_768]):
            tables[title] = replace(document, data=text.getvalue().encode("utf-8-sig"))
    if len(tables) == 1:
        return list(tables.values())
    return [
        replace(table, name=f"{document.name} (sheet {title})", parts=(*document.parts[:-1], title))
        for title, table in tables.items()
    ]


def _main_resource(document: Document) -> Document:
    """The HTML inside Safari's `.webarchive`."""
    try:
        return replace(
            document, data=b"" + plistlib.loads(document.data)["WebMainResource"]["WebResourceData"]
        )
    except Exception as error:  # plistlib passes on whatever its parsers raise
        raise document.error("it is a damaged web archive; save the page again as HTML.") from error


def _first_page(document: Document) -> Document:
    """The HTML inside what a browser saves as "single file" (MHTML)."""
    parts = email.message_from_bytes(document.data).walk()
    html = next(
        (part.get_payload(decode=True) for part in parts if part.get_content_type() == "text/html"), b""
    )
    return replace(document, data=html if isinstance(html, bytes) else b"")
