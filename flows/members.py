"""Which of an archive's members are of use, and what is said of the others."""

import re
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from sunhouse.errors import Refusal
from sunhouse.flows.readers.intake import InputFile, Unwanted

_DATA_ENDINGS = (".csv", ".tsv", ".psv", ".dat", ".txt", ".nc", ".nc4", ".cdf", ".h5", ".epw")
_FEWEST_RECORDS = 5


def may_be_data(file: InputFile) -> bool:
    """Whether a file that no reader took has rows of numbers, or is what is left of a data file."""
    is_named_so = PurePosixPath(file.name.lower()).suffix in _DATA_ENDINGS
    if file.is_binary:
        return is_named_so
    lines = [line for line in file.head if line.strip()]
    if not lines or lines[0].lstrip().startswith("<"):  # As a failed download leaves it.
        return is_named_so
    n_records = sum(map(_is_record, lines))
    return n_records >= max(2, min(_FEWEST_RECORDS, len(lines) / 2), len(lines) / 4)


def _is_record(line: str) -> bool:
    return sum(map(str.isdigit, line)) > sum(map(str.isalpha, line)) / 3


def _family(name: str) -> str:
    return re.sub(r"\d+", "0", name)


@dataclass(frozen=True)
class _Unread:
    member: str | None
    name: str
    refusal: Refusal
    is_unwanted: bool
    may_be_data: bool


@dataclass
class Members:
    """What one source made of a file's members. A plain file is its own only member."""

    read: dict[str | None, str] = field(default_factory=dict)
    """The name of each that a reader took."""
    has_values: bool = False
    _unread: list[_Unread] = field(default_factory=list)

    def pass_over(self, file: InputFile, refusal: Refusal) -> None:
        is_unwanted = isinstance(refusal, Unwanted)
        is_data = file.member is not None and may_be_data(file)
        self._unread.append(
            _Unread(file.member, file.name, file.blamed(refusal), is_unwanted, is_data)
        )

    def losses(self) -> dict[str | None, Refusal]:
        """The unread members that may be of use: they look like data, or are named as it is.

        Raises if nothing of use was read.
        """
        names = set(self.read.values())
        families = set(map(_family, names))
        lost = {
            unread.member: unread.refusal
            for unread in self._unread
            if not unread.is_unwanted
            # The sheets of a workbook share its name.
            and (
                unread.may_be_data
                or (unread.name not in names and _family(unread.name) in families)
            )
        }
        if lost and not self.has_values:
            raise next(iter(lost.values()))
        if self._unread and not self.read:
            raise max(self._unread, key=lambda unread: unread.is_unwanted).refusal
        return lost
