"""Files that are more than one log's text: a browser's web archive, a workbook, several games in a row."""

import csv
import email
import io
import json
import plistlib
import re
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from jinrolog.core.support.documents import Document, unix_or_windows
from jinrolog.core.support.sheets import workbook_sheets
from jinrolog.scraper.readers.aiwolf_json import is_aiwolf_json
from jinrolog.scraper.readers.markup import is_html
from jinrolog.scraper.readers.talk_rows import has_rows
from jinrolog.scraper.readers.wakamete import is_wakamete

_MHTML = re.compile(r"(?:[\w-]+:.*\n|[ \t].*\n){0,30}Content-Type: multipart/related", re.IGNORECASE)
_SAFARI_ARCHIVE = re.compile(
    rb"(?:bplist00|<\?xml.{0,300}<plist).{0,300}Web(?:MainResource|Subresources)", re.DOTALL
)
_PAGE_START = rb"(?=(?:\xef\xbb\xbf)?<(?:\?xml|!doctype|html|head)\b)"
# In these two, a further log starts at the end of a match, or with it if it is a doctype.
_NEXT_PAGE = re.compile(
    rb"""<(?:
        /(?:html|body|div|table|village)\s{0,9}> (?:\s|<!--[^<>]{0,999}-->){0,99}+ %b
        | /html> (?:[^<]|<(?![a-z!?/])){0,499}? %b  # after a separator
        | /html> \s*+ (?=[^<\0]{500})  # a long text, which may be a log of another kind
        | (?<![\"'`,=]<) (?P<doctype>!doctype\ html)  # after a cut page, but not in a script or an attribute
    )"""
    % (_PAGE_START, _PAGE_START),
    re.IGNORECASE | re.VERBOSE,
)
_NEXT_AIWOLF_LOG = re.compile(
    rb"(?:[\r\n]|,(?:VILLAGER|WEREWOLF|NONE))(?=(?:\xef\xbb\xbf)?0,status,1,[A-Z]+,ALIVE)"
)
_PREAMBLE = re.compile(rb"(?:\s|\xef\xbb\xbf|<\?[^>]*>|<!--.*?-->){0,999}+", re.DOTALL)
_JSON_CONTENT = re.compile(r"[^\s,\[\]\ufeff]")
_NEXT_WAKAMETE_TEXT = re.compile(
    r"◆ ?村人たち(?=[^\n]{0,40}\n(?:(?!◆ ?村人たち).){0,20000}?\n\s*◆ ?出来事)", re.DOTALL
)


def logs_in(document: Document) -> list[Document]:
    """The logs that a file holds, which is mostly the file itself."""
    if document.data.startswith(b"PK\x03\x04"):
        return _talk_sheets(document) or [replace(document, data=b"PK")]
    if _SAFARI_ARCHIVE.match(document.data):
        document = _main_resource(document)
    elif _MHTML.match(document.head()):
        document = _first_page(document)
    games = [game for part in _cut_bytes(document) for game in _cut_text(replace(document, data=part))]
    if len(games) == 1:
        return [replace(document, data=games[0])]
    return [
        replace(document, name=f"{document.name} (part {n})", data=game) for n, game in enumerate(games, 1)
    ]


def _cut_bytes(document: Document) -> list[bytes]:
    """Pages and AIWolf logs are cut apart before they are decoded, as they need not share an encoding."""
    head, data = document.head(), document.data
    if is_html(head) or head.lstrip().startswith("<?xml") or b"</html>" in data[-99:].lower():
        boundary = _NEXT_PAGE
    elif "0,status,1," in head:
        boundary = _NEXT_AIWOLF_LOG
    else:
        return [data]
    if b"\0" in data[:99]:  # UTF-16 or UTF-32
        data = document.lenient_text().encode()
    starts = [0]
    for found in boundary.finditer(data):
        start = found.start() if found.lastgroup == "doctype" else found.end()
        if not _PREAMBLE.fullmatch(data, starts[-1], start):
            starts.append(start)
    return [data[start:end] for start, end in pairwise([*starts, len(data)])]


def _cut_text(document: Document) -> list[bytes]:
    """The games of a わかめて text, or of JSON logs in a row or in a list."""
    head = document.head()
    if is_aiwolf_json(head) and (head.lstrip().startswith("[") or document.data.count(b'"entries"') > 1):
        return _json_objects(document)
    if is_html(head) or "村人たち" not in head:
        return [document.data]
    text = unix_or_windows(document.lenient_text())
    starts = [found.start() for found in _NEXT_WAKAMETE_TEXT.finditer(text)][1:]
    games = [text[start:end].encode() for start, end in pairwise([0, *starts, len(text)])]
    return games if starts else [document.data]


def _json_objects(document: Document) -> list[bytes]:
    """From the first thing that is no log, the rest is one piece, for the reader to refuse."""
    text, objects, end = document.text(), [], 0
    while (first := _JSON_CONTENT.search(text, end)) is not None:
        end = len(text)
        with suppress(ValueError, RecursionError):
            value, after = json.JSONDecoder().raw_decode(text, first.start())
            end = after if isinstance(value, dict) and "entries" in value else end
        objects.append(text[first.start() : end].encode())
    return objects


def _talk_sheets(document: Document) -> list[Document]:
    """Each sheet of talk as a CSV. Of several, each is named by its tab, as a lone one is by its file."""
    tables = {}
    for title, rows in workbook_sheets(document.name, document.data).items():
        text = io.StringIO()
        csv.writer(text, quoting=csv.QUOTE_ALL).writerows(rows)
        table = replace(document, data=text.getvalue().encode("utf-8-sig"))
        if has_rows(table.head()) or is_wakamete(table.head()):  # the latter only to be refused by name
            tables[title] = table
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
