"""Compiles or runs every code sample in README.md and docs/.

Usage: samples.py PREFIX [PAGE]...

A page's fenced blocks run in order, in a scratch folder that holds a copy of
examples/, against the copy installed in PREFIX. Blocks of c, cpp, python, rust
and sh are whole programs that must succeed; text, csv and json are data.
A comment on the line above a fence changes that:

    <!-- sample: file NAME -->    also save the block as NAME
    <!-- sample: output -->       it must be what the last sample printed
    <!-- sample: run by PATH -->  its commands build or install, so they are
                                  not run here; the script PATH must hold them,
                                  apart from sudo
"""

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import dedent
from typing import NamedTuple

SOURCE = Path(__file__).resolve().parents[2]

FENCE = re.compile(r"^(?: *<!-- sample: (.*) -->\n)? *```(.*)\n"
                   r"((?:.*\n)*?) *```$", re.MULTILINE)

BUILD = ("-Wall -Wextra -Wpedantic -Werror -o sample "
         "$(pkg-config --cflags --libs anchorpack) -lm && ./sample")
RUNNERS = {
    "c": ("sample.c", f"cc -std=c99 sample.c {BUILD}"),
    "cpp": ("sample.cpp", f"c++ -std=c++17 sample.cpp {BUILD}"),
    "python": ("sample.py", f"{sys.executable} -B sample.py"),
    "rust": ("examples/rust/examples/sample.rs",
             "cd examples/rust && cargo run --quiet --example sample"),
    "sh": ("sample.sh", "bash -eu -o pipefail sample.sh"),
}
DATA = ("text", "csv", "json")


class Sample(NamedTuple):
    line: int
    mark: str
    language: str
    text: str


class Failure(Exception):
    """A sample does not do what its page says."""


def samples_of(page: Path) -> Iterator[Sample]:
    text = page.read_text()
    for match in FENCE.finditer(text):
        yield Sample(text.count("\n", 0, match.start(2)) + 1, match[1] or "",
                     match[2], dedent(match[3]))


def check_run_by(sample: Sample, script: str) -> None:
    text = re.sub(r"(?m)^\s*#.*", "", (SOURCE / script).read_text())
    for command in re.split(r"&&|\n", re.sub(r"(?<!\S)#.*", "", sample.text)):
        if command.strip().removeprefix("sudo ") not in text:
            raise Failure(f"{script} does not run {command.strip()!r}")


def execute(sample: Sample, folder: Path) -> str:
    name, command = RUNNERS[sample.language]
    (folder / name).write_text(sample.text)
    result = subprocess.run(command, shell=True, cwd=folder, text=True,
                            stdin=subprocess.DEVNULL, capture_output=True)
    if result.returncode:
        raise Failure(result.stdout + result.stderr)
    return result.stdout


def check(sample: Sample, folder: Path, last_output: str) -> str:
    """Returns what the sample printed, or else the last output."""
    if sample.mark.startswith("run by "):
        check_run_by(sample, sample.mark.removeprefix("run by "))
        return ""
    if sample.mark.startswith("file "):
        path = folder / sample.mark.removeprefix("file ")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(sample.text)
    elif sample.mark == "output":
        if sample.text.strip() != last_output.strip():
            raise Failure(f"the output is\n{last_output}")
    elif sample.mark:
        raise Failure(f"unknown mark {sample.mark!r}")
    elif sample.language not in (*RUNNERS, *DATA):
        raise Failure(f"cannot test a block of {sample.language!r}")

    if sample.language == "json":
        json.loads(sample.text)
    if sample.language in RUNNERS:
        return execute(sample, folder)
    return last_output


def check_page(page: Path) -> Iterator[bool]:
    """Says for each sample whether it passed."""
    with TemporaryDirectory() as scratch:
        # A library that pip left in the package would hide the installed one.
        shutil.copytree(SOURCE / "examples", Path(scratch, "examples"),
                        symlinks=True,
                        ignore=shutil.ignore_patterns("target", "*.so"))
        output = ""
        for sample in samples_of(page):
            try:
                output = check(sample, Path(scratch), output)
                yield True
            except (Failure, json.JSONDecodeError) as failure:
                print(f"{page}:{sample.line}: {failure}", file=sys.stderr)
                yield False


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    prefix = Path(sys.argv[1]).resolve()
    os.environ.update(
        PATH=f"{prefix}/bin:{os.environ['PATH']}",
        PKG_CONFIG_PATH=f"{prefix}/lib/pkgconfig",
        LD_LIBRARY_PATH=f"{prefix}/lib",
        CMAKE_PREFIX_PATH=str(prefix),
        PYTHONPATH="examples/python/src",
        MPLBACKEND="agg",
        CARGO_NET_OFFLINE="true",
        RUSTFLAGS="-Dwarnings")
    pages = [Path(name) for name in sys.argv[2:]] or [
        SOURCE / "README.md", *sorted(SOURCE.glob("docs/*.md"))]
    results = [passed for page in pages for passed in check_page(page)]
    print(f"samples: {sum(results)} passed, {results.count(False)} failed")
    sys.exit(0 if results and all(results) else 1)


if __name__ == "__main__":
    main()
