"""Choosing a reader by what a file holds."""

import email
import re
from dataclasses import replace

from jinrolog.core.errors import InputError
from jinrolog.core.records import Village
from jinrolog.scraper.documents import Document
from jinrolog.scraper.readers.aiwolf import is_aiwolf_log, read_aiwolf_log
from jinrolog.scraper.readers.bbs_pages import LIST_HEADING, Page, read_page
from jinrolog.scraper.readers.jindolf import is_jindolf, read_jindolf
from jinrolog.scraper.readers.live_village import build_live_village
from jinrolog.scraper.readers.markup import is_html
from jinrolog.scraper.readers.ruru import is_ruru_page, read_ruru_page
from jinrolog.scraper.readers.talk_csv import read_talk_csv
from jinrolog.scraper.readers.talk_rows import has_rows
from jinrolog.scraper.readers.wakamete import is_wakamete, read_wakamete_page, read_wakamete_text

_NAMED_LIKE_A_LOG = re.compile(
    r"\.(?:csv|log|xml|m?html?|mht)(?:\.(?:gz|bz2|xz))*$|^index\.rb", re.IGNORECASE
)
_OWN_REPORT = " · jinrolog</title>"  # the results of an earlier run may lie among the logs
_WEB_ARCHIVE = re.compile(r"(?:[\w-]+:.*\n|[ \t].*\n){0,30}Content-Type: multipart/related", re.IGNORECASE)


def read_document(document: Document) -> Village | Page | None:
    """A village, or one page of a village, or None for a file that only lies among logs."""
    head = document.head()
    if _WEB_ARCHIVE.match(head):
        document = _first_page(document)
        head = document.head()
    if is_html(head):
        return _read_html(document, head)
    if is_jindolf(head):
        return read_jindolf(document)
    if is_aiwolf_log(head):
        return read_aiwolf_log(document)
    if is_wakamete(head):
        return build_live_village(read_wakamete_text(document))
    if has_rows(head):
        return read_talk_csv(document)
    if not _should_be_a_log(document):
        return None
    if not head.strip():
        raise document.error("it is empty; get the file again.")
    if "???" in head or "\ufffd" in head:
        raise document.error(
            "it is not text, or its Japanese was lost in saving; save the original as UTF-8."
        )
    raise document.error(
        "it is not a 人狼BBS page, Jindolf XML, AIWolf log or talk CSV (day,name,role,text); leave it out."
    )


def _read_html(document: Document, head: str) -> Village | Page | None:
    if _OWN_REPORT in head and not document.named:
        return None
    if is_ruru_page(head):
        return build_live_village(read_ruru_page(document))
    if is_wakamete(head):
        return build_live_village(read_wakamete_page(document))
    try:
        page = read_page(document)
    except InputError:
        if _should_be_a_log(document) or "人狼BBS" in head:
            raise
        return None
    if page is None and LIST_HEADING not in head and _should_be_a_log(document):
        raise document.error(
            "it is not a village's page, as it has no heading and day links; get the page again."
        )
    return page


def _first_page(document: Document) -> Document:
    """The HTML inside what a browser saves as "single file" (MHTML)."""
    parts = (
        part
        for part in email.message_from_bytes(document.data).walk()
        if part.get_content_type() == "text/html"
    )
    html = next((part.get_payload(decode=True) for part in parts), b"")
    return replace(document, data=html if isinstance(html, bytes) else b"")


def _should_be_a_log(document: Document) -> bool:
    """A stray README or picture is no error, nor is what a browser saves beside a page."""
    beside_a_page = len(document.parts) > 1 and document.parts[-2].endswith(("_files", ".files"))
    return document.named or (not beside_a_page and _NAMED_LIKE_A_LOG.search(document.parts[-1]) is not None)
