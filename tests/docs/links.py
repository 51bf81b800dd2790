"""Fails unless each function that the main page names links to its contract.

Usage: links.py HTML_FOLDER
"""

import re
import sys
from pathlib import Path

HEADER = Path(__file__).resolve().parents[2] / "include" / "anchorpack.h"

LINK = re.compile(r'<a [^>]*href="([\w.]+)#(\w+)"[^>]*>(\w+)(?:\(\))?</a>')


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    functions = set(re.findall(r"(anchorpack_\w+)\(", HEADER.read_text()))
    tooltip = r'<div class="ttc".*'
    page = re.sub(tooltip, "", (folder / "index.html").read_text())

    links = [link for link in LINK.findall(page) if link[2] in functions]
    faults = [f"the link of {name} leads nowhere"
              for target, anchor, name in links
              if f'id="{anchor}"' not in (folder / target).read_text()]
    text = re.sub(r"<[^>]*>", " ", LINK.sub("", page))
    faults += [f"{name} is no link; in README.md, write it as `{name}()`"
               for name in sorted(functions & set(re.findall(r"\w+", text)))]
    if faults or not links:
        sys.exit("\n".join(faults) or "the main page links to no function")
    print(f"All {len(links)} function names on the main page are links")


if __name__ == "__main__":
    main()
