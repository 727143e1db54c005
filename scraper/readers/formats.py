"""Choosing a reader by what a file holds."""

import re
from collections.abc import Callable

from jinrolog.core.errors import InputError
from jinrolog.core.records import Village
from jinrolog.core.support.documents import Document
from jinrolog.scraper.readers.aiwolf import is_aiwolf_log, read_aiwolf_log
from jinrolog.scraper.readers.aiwolf_json import is_aiwolf_json, read_aiwolf_json
from jinrolog.scraper.readers.bbs_pages import Page, listed_villages, read_page
from jinrolog.scraper.readers.jindolf import SplitPart, is_jindolf, read_jindolf
from jinrolog.scraper.readers.live_village import build_live_village
from jinrolog.scraper.readers.markup import is_html
from jinrolog.scraper.readers.ruru import is_ruru_page, read_ruru_page
from jinrolog.scraper.readers.talk_csv import read_talk_csv
from jinrolog.scraper.readers.talk_rows import has_rows
from jinrolog.scraper.readers.wakamete import is_wakamete, read_wakamete_page, read_wakamete_text

_PACKED_OR_TABLE = "7z|rar|lzh|zst|lz4|xls|ods"
_OFFICE = "xlsb|numbers|docx?|odt|rtf|pdf"
_UNREAD_FORMAT = re.compile(rf"\.(?:{_PACKED_OR_TABLE}|{_OFFICE})$", re.IGNORECASE)
_NAMED_LIKE_A_LOG = re.compile(
    rf"\.(?:csv|tsv|log|xml|[mx]?html?|mht|webarchive|{_PACKED_OR_TABLE})$|^index\.rb"
    rf"|^(?:(?:log)?[0-9]{{4,}}|(?:village[-_ ]?)?[a-g][0-9]{{1,4}})\.(?:txt|xls[xm]|{_OFFICE})$",
    re.IGNORECASE,
)
_WAKAMETE_POST = re.compile(r"^◆[^\t\n]*さん[^\t\n]*\t「", re.MULTILINE)
_NOTICES = {
    "るる鯖": re.compile(r"[0-9]日目の[朝夜]になりました"),
    "わかめて": re.compile(r"^\s?\d+日目の[朝夜]となりました。", re.MULTILINE),
    "人狼BBS": re.compile(
        r"^\s?(?:\d+人目、.{1,20}。|.{1,20} は村人達の手により処刑された。)\s?$", re.MULTILINE
    ),
}
_OWN_REPORT = " · jinrolog</title>"  # the results of an earlier run may lie among the logs
_BBS = re.compile(r"<title>[^<]{0,80}人狼BBS|index\.rb\?(?:vid|cmd)=|終了した村の記録")
_SOW = re.compile(r"\bsow\.cgi|\bgon\.(?:story|potofs)\b")


def read_document(document: Document) -> Village | Page | SplitPart | None:
    """A village, or one of the several files of a village, or None for a file that only lies among logs."""
    head = document.head()
    for recognises, read in _READERS:
        if recognises(head):
            return read(document)
    if len(_WAKAMETE_POST.findall(head)) > 2:
        raise document.error("it is talk of わかめて without the cast list; copy the page from its very top.")
    if site := next((name for name, notice in _NOTICES.items() if notice.search(head)), None):
        raise document.error(f"it is text copied from {site}, but not a whole log; save the page as HTML.")
    if not _should_be_a_log(document):
        return None
    if _UNREAD_FORMAT.search(document.file_name()):
        raise document.error("its file format is not read; unpack it, or save it as HTML, CSV or .xlsx.")
    if not head.strip():
        raise document.error("it is empty; get the file again.")
    if ("???" in head or "\ufffd" in head) and not re.search("[ぁ-ん]{3}", head):
        raise document.error(
            "it is not text, or its Japanese was lost in saving; save the original as UTF-8."
        )
    raise document.error(
        "it is not a log of 人狼BBS, るる鯖, わかめて or AIWolf, "
        "nor a talk CSV (day,name,role,text); leave it out."
    )


def _read_html(document: Document) -> Village | Page | None:
    text = document.lenient_text()
    if _OWN_REPORT in text and not document.named:
        return None
    if is_ruru_page(text):
        return build_live_village(read_ruru_page(document))
    if is_wakamete(text):
        return build_live_village(read_wakamete_page(document))
    of_the_bbs = _BBS.search(text) is not None
    if not of_the_bbs and _SOW.search(text):
        raise document.error(
            "it is a page of 人狼議事 or another SOW country, which is not read; leave it out."
        )
    try:
        page = read_page(document)
        if page or not _should_be_a_log(document) or (of_the_bbs and listed_villages(document) is not None):
            return page
    except InputError:
        if of_the_bbs:
            raise
    if of_the_bbs:
        raise document.error(
            "it is not a village's page, as it has no heading and day links; get the page again."
        )
    if _should_be_a_log(document):
        raise document.error("it is not a village's page of 人狼BBS, るる鯖 or わかめて; leave it out.")
    return None


_READERS: tuple[
    tuple[Callable[[str], bool], Callable[[Document], Village | Page | SplitPart | None]], ...
] = (
    (is_html, _read_html),
    (is_jindolf, read_jindolf),
    (is_aiwolf_json, read_aiwolf_json),
    (is_aiwolf_log, read_aiwolf_log),
    (is_wakamete, lambda document: build_live_village(read_wakamete_text(document))),
    (has_rows, read_talk_csv),
)


def _should_be_a_log(document: Document) -> bool:
    """A stray README or picture is no error, nor is what a browser saves beside a page."""
    beside_a_page = len(document.parts) > 1 and document.parts[-2].endswith(("_files", ".files"))
    return document.named or (
        not beside_a_page and _NAMED_LIKE_A_LOG.search(document.file_name()) is not None
    )
