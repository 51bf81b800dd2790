"""Fails unless a build only adds to the ABI of every release."""

import argparse
import re
import subprocess
import sys
from pathlib import Path
from tempfile import NamedTemporaryFile
from xml.etree import ElementTree

from header import differences, read_header
from releases import Release, read_releases, record


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def describe(source: Path, library: Path) -> str:
    """The library's ABI as XML, free of paths and of private types."""
    if ".debug_info" not in output_of("readelf", "--sections", "-W", library):
        sys.exit(f"{library} has no debug information; build it with -g")
    return output_of(
        "abidw", "--headers-dir", source / "include",
        "--drop-private-types", "--exported-interfaces-only",
        "--no-architecture", "--no-corpus-path", "--no-comp-dir-path",
        "--no-elf-needed", "--no-show-locs", "--short-locs",
        "--type-id-style", "hash", library)


def exports(description: str) -> dict[str, str]:
    """Each exported name with its version node."""
    return {symbol.attrib["name"]: symbol.get("version", "") for symbol in
            ElementTree.fromstring(description).iter("elf-symbol")}


def check_lists(source: Path, description: str) -> list[str]:
    declared = set(read_header(source).functions)
    script = (source / "lib" / "anchorpack.map").read_text()
    listed = set(re.findall(r"(anchorpack_\w+);", script))
    return (differences("the version script", listed, declared) +
            differences("the exports", set(exports(description)), declared))


def check_nodes(release: Release, description: str) -> list[str]:
    released = exports(release.description.read_text())
    return [f"{name} is new, so it needs a version node after {node}"
            for name, node in exports(description).items()
            if name not in released and node in released.values()]


def check_constants(release: Release, source: Path) -> list[str]:
    constants = read_header(source).constants
    lines = release.constants.read_text().splitlines()
    return [f"{name} must stay {value}"
            for name, value in map(str.split, lines)
            if constants.get(name) != int(value)]


def check_types(release: Release, description: str) -> list[str]:
    if "address-size='64'" not in description:
        return ["its record describes 64-bit builds only"]
    # abidiff passes over a struct that is known only by name.
    if "name='anchorpack_box' size-in-bits" not in description:
        return ["abidw did not find the layout of anchorpack_box"]
    with NamedTemporaryFile("w", suffix=".abi") as current:
        current.write(description)
        current.flush()
        result = subprocess.run(
            ["abidiff", "--no-added-syms", "--no-default-suppression",
             str(release.description), current.name],
            text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return [f"abidiff reports:\n{result.stdout}"] if result.returncode else []


def check_release(source: Path, release: Release,
                  description: str) -> list[str]:
    faults = (check_nodes(release, description) +
              check_constants(release, source) +
              check_types(release, description))
    return [f"release {release.version}: {fault}" for fault in faults]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--record", action="store_true",
                        help="if it passes, record it as a release")
    parser.add_argument("source", type=Path)
    parser.add_argument("library", type=Path)
    arguments = parser.parse_args()
    source = arguments.source
    if not arguments.library.exists():
        sys.exit(f"{arguments.library} is missing; build the shared library")
    try:
        description = describe(source, arguments.library)
    except FileNotFoundError as error:
        sys.exit(f"{error.filename} is missing; install abigail-tools")

    faults = check_lists(source, description)
    for release in read_releases(source):
        faults += check_release(source, release, description)
    if faults:
        sys.exit("\n".join(faults))
    if arguments.record:
        record(source, description)
    versions = ", ".join(each.version for each in read_releases(source))
    print(f"ABI: {len(exports(description))} functions agree with the header, "
          f"the version script and the releases {versions}")


if __name__ == "__main__":
    main()
