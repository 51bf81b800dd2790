"""The record of each release's ABI, which is written once and never changed.

A release has two files: abidw's description, and the header's constants.
Functions take enumerations as int32_t, so abidw never sees their values.
Checksums notice a record that was taken again, without git's history.
"""

import re
import sys
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from header import read_header

FOLDER = Path("tests/abi/releases")
SUMS = FOLDER / "SHA256SUMS"


class Release(NamedTuple):
    version: str
    description: Path
    constants: Path


def _release(source: Path, version: str) -> Release:
    return Release(version, source / FOLDER / f"{version}.abi",
                   source / FOLDER / f"{version}.constants")


def _current_version(source: Path) -> str:
    number = read_header(source).version
    return f"{number // 1000000}.{number // 1000 % 1000}.{number % 1000}"


def _sum_line(path: Path) -> str:
    return f"{sha256(path.read_bytes()).hexdigest()}  {path.name}\n"


def read_releases(source: Path) -> list[Release]:
    """All in NEWS, of which only the current one may lack its record."""
    versions = re.findall(r"(?m)^libanchorpack (\d+\.\d+\.\d+)",
                          (source / "NEWS").read_text())
    sums = (source / SUMS).read_text()
    recorded = set(re.findall(r"  (.*)\.\w+\n", sums))
    due = set(versions) - {_current_version(source)}
    releases = [_release(source, each) for each in sorted(recorded | due)]
    for release in releases:
        for path in release.description, release.constants:
            if not path.exists():
                sys.exit(f"{path} is missing")
            if _sum_line(path) not in sums:
                sys.exit(f"{path} has changed since it was recorded")
    return releases


def record(source: Path, description: str) -> None:
    """Adds the current version's record."""
    release = _release(source, _current_version(source))
    if release.description.exists() or release.constants.exists():
        sys.exit(f"release {release.version} is already recorded; "
                 "set the next version first")
    release.description.write_text(description)
    release.constants.write_text("".join(
        f"{name} {value}\n"
        for name, value in read_header(source).constants.items()))
    with (source / SUMS).open("a") as sums:
        sums.writelines(map(_sum_line,
                            (release.description, release.constants)))
