"""Reads the declarations of anchorpack.h, which keeps to a few plain forms."""

import re
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Signature:
    """C types, written like "const double *"."""

    result: str
    parameters: list[str]


@dataclass(frozen=True)
class Header:
    version: int
    constants: dict[str, int]
    aliases: dict[str, str]
    box_fields: list[tuple[str, str]]
    callbacks: dict[str, Signature]
    functions: dict[str, Signature]


def _signatures(pattern: str, code: str) -> dict[str, Signature]:
    found = {}
    for result, name, listing in re.findall(pattern + r"\(([^()]*)\);", code):
        parameters = [] if listing == "void" else listing.split(",")
        types = [re.sub(r"\w+$", "", each).strip() for each in parameters]
        found[name] = Signature(result.strip(), types)
    return found


def read_header(source: Path) -> Header:
    """Parses include/anchorpack.h under the source folder."""
    text = (source / "include" / "anchorpack.h").read_text()
    text = re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)
    version, = re.findall(r"#define ANCHORPACK_VERSION_NUMBER (\d+)", text)
    code = " ".join(re.sub(r"(?m)^#.*", "", text).split())

    constants = {}
    for body in re.findall(r"enum \w+ \{(.*?)\}", code):
        for member in filter(str.strip, body.split(",")):
            name, equals, value = member.partition("=")
            if not equals:
                raise SystemExit(f"{name.strip()} has no written-out value")
            constants[name.strip()] = int(value)
    box, = re.findall(r"struct anchorpack_box \{(.*?)\}", code)
    return Header(
        version=int(version),
        constants=constants,
        aliases={name: base for base, name in
                 re.findall(r"typedef (\w+) (\w+);", code)},
        box_fields=re.findall(r"(\w+) (\w+);", box),
        callbacks=_signatures(r"typedef (\w+) \(\*(\w+)\)", code),
        # Not tied to ANCHORPACK_API, so that leaving it out is noticed.
        functions=_signatures(
            r"([\w *]+?)\b(anchorpack_\w+)",
            code.replace("ANCHORPACK_API ", "")),
    )


def differences(what: str, found: set[str], declared: set[str]) -> list[str]:
    """How a set of names departs from the header's."""
    return ([f"{name} is in the header but not in {what}"
             for name in sorted(declared - found)] +
            [f"{name} is in {what} but not in the header"
             for name in sorted(found - declared)])
