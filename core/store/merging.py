"""Deciding, record by record, what an import does to the villages already stored."""

from collections.abc import Callable
from dataclasses import dataclass, field

from jinrolog.core.errors import InputError
from jinrolog.core.store.packing import Packed, differing_parts


@dataclass(frozen=True, slots=True)
class Added:
    """How many records were new, replaced a stored one, or left the store unchanged.

    Of the unchanged, `identical` equal the stored record. `differing` names each village of which a different
    record was passed over.
    """

    new: int = 0
    replaced: int = 0
    unchanged: int = 0
    identical: int = field(default=0, compare=False)
    differing: tuple[InputError, ...] = field(default=(), compare=False)


class Merge:
    """One import. The records that it accepts wait in `pending` for the store to write them.

    `digests` are those of the stored villages, and `read_stored` fetches one of them. With `replace`, a
    record from an earlier import gives way to any other.
    """

    def __init__(
        self, digests: dict[str, str], read_stored: Callable[[str], Packed], *, replace: bool
    ) -> None:
        self.pending: dict[str, Packed] = {}
        self._digests, self._read_stored, self._replace = digests, read_stored, replace
        self._given: set[str] = set()  # villages whose standing record was given in this import
        self._written: set[str] = set()
        self._counts = {"new": 0, "replaced": 0, "unchanged": 0, "identical": 0}
        self._differing: dict[str, InputError] = {}

    def offer(self, record: Packed) -> bool:
        """Weigh a record against the standing one of its village, and say whether it is accepted."""
        known = self._digests.get(record.id)
        accepted = known is None or (known != record.digest and self._wins(record))
        self._counts["new" if known is None else "replaced" if accepted else "unchanged"] += 1
        self._counts["identical"] += known == record.digest
        if accepted:
            self._digests[record.id], self.pending[record.id] = record.digest, record
            self._written.add(record.id)
        if accepted or known == record.digest:
            self._given.add(record.id)
        return accepted

    def result(self) -> Added:
        """What the import has done."""
        return Added(**self._counts, differing=tuple(self._differing[key] for key in sorted(self._differing)))

    def _wins(self, record: Packed) -> bool:
        rival = self.pending.get(record.id) or self._read_stored(record.id)
        parts = " and ".join(differing_parts(record, rival))
        if not parts:  # only the way of computing the checksum has changed
            self._counts["identical"] += 1
            return False
        if record.id in self._given:
            self._differing[record.id] = InputError(
                record.id,
                f"two of the given records differ in their {parts}, and the fuller is kept; "
                "to choose, import one of them alone with --replace.",
            )
            if record.id in self._written:  # a tie goes by the checksum, so that the order does not matter
                return (record.fullness, record.digest) > (rival.fullness, rival.digest)
            return record.fullness > rival.fullness
        is_update = not rival.finished and record.fullness == rival.fullness
        if self._replace or is_update or record.fullness > rival.fullness:
            lost = len(rival.tables["posts"][0]) - len(record.tables["posts"][0])
            if lost > 0 and not rival.finished and not self._replace:
                self._differing[record.id] = InputError(
                    record.id,
                    f"it replaces an unfinished record that had {lost:,} more posts; to have those back, "
                    "import that record with --replace.",
                )
            return True
        self._differing[record.id] = InputError(
            record.id,
            f"it differs from the stored record in its {parts}, and the stored one is kept; "
            "import it with --replace to store it instead.",
        )
        return False
