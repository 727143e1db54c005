"""The nine lands of 人狼BBS, and how their villages are named."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Land:
    """One installation of the game. `code` starts its villages' ids; `path` is its folder on the site."""

    code: str
    path: str
    japanese: str

    def village_id(self, number: int) -> str:
        """The id under which a village is stored, such as G014."""
        return f"{self.code}{number:03}"


OLD = Land("OLD", "wolf", "古国")
MAIN = Land("MAIN", "wolf0", "本国")
LANDS = (OLD, MAIN, *(Land(letter, f"wolf{letter.lower()}", f"{letter}国") for letter in "ABCDEFG"))
LAND_BY_CODE = {land.code: land for land in LANDS}
LAND_BY_PATH = {land.path: land for land in LANDS}
