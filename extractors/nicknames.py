"""Learning the nicknames that one village gives its players."""

from collections.abc import Sequence

from jinrolog.extractors.public import PublicVillage


def learn_nicknames(village: PublicVillage, texts: Sequence[str]) -> dict[str, str]:
    return {}
