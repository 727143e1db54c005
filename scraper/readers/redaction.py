"""Hiding what identifies a person in the talk of the live sites: addresses of all kinds, and trips."""

import re

HIDDEN = "[…]"

_HALF_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}
_LABEL = r"[0-9a-z-]{1,63}"
_HOST = (
    rf"(?:{_LABEL}\.){{0,8}}[0-9a-z-]{{2,63}}\.(?:(?:co|ne|or|ac|ad)\.)?(?:com|net|org|jp|info|invalid)"
    # Under any other ending it must not look like initials (A.B.CO, Mr.K.is).
    rf"|(?:{_LABEL}\.){{1,7}}[0-9a-z-]{{2,63}}\.[a-z]{{2,24}}"
)
_REST_OF_A_URL = r"(?:(?![<>\"])[!-~])"
_PERSONAL = re.compile(
    rf"""
    (?:h?t?tps?|ftp|wss?)://{_REST_OF_A_URL}+
    | (?<![0-9a-z._%+-])[0-9a-z._%+-]{{1,64}}@{_LABEL}(?:\.{_LABEL}){{0,7}}\.[a-z]{{2,24}}  # e-mail
    | (?<![0-9])(?<![0-9]\.)(?![0-9](?:\.[0-9]){{3}}(?![0-9]))  # four single digits are a tally of votes
        [0-9]{{1,3}}(?:[.。][0-9]{{1,3}}){{3}}(?![0-9])(?:/{_REST_OF_A_URL}+)?  # IPv4
    # IPv6, and then a host name with its path
    | (?<![0-9a-f])(?=[0-9a-f:]{{0,39}}::|(?:[0-9a-f]{{1,4}}:){{7}})[0-9a-f]{{4}}(?::[0-9a-f]{{0,4}}){{2,7}}
    | (?<![0-9a-z-])(?:{_HOST}|(?:{_LABEL}\.){{1,8}}[a-z]{{2,24}}(?=/[0-9a-z_~.-]*[0-9?=/]))
        (?![0-9a-z])(?:(?::[0-9]{{1,5}})?[/?]{_REST_OF_A_URL}+)?
    | (?<=◆)[ 　]?[0-9a-z./+]{{8,40}}+(?![ ]?さん)  # a trip, but not the speaker of a pasted post
    """,
    re.IGNORECASE | re.VERBOSE,
)
_MAY_BE_PERSONAL = re.compile("[.:◆．：]|[0-9０-９]。[0-9０-９]")


def without_addresses(text: str) -> str:
    """The text with each URL, e-mail address, IP address, host name and trip hidden, in either width.

    >>> without_addresses("IP.２０３．０．１１３．８ taro@example.com A.B.CO済み")
    'IP.[…] […] A.B.CO済み'
    """
    if not _MAY_BE_PERSONAL.search(text):
        return text
    pieces, start = [], 0
    for found in _PERSONAL.finditer(text.translate(_HALF_WIDTH)):
        pieces.append(text[start : found.start()])
        start = found.end()
    return HIDDEN.join([*pieces, text[start:]])
