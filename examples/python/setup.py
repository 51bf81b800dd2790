"""Compiles libanchorpack into the package, as a plain library for ctypes.

With ANCHORPACK_SYSTEM_LIBRARY=1 nothing is compiled, and the package loads
the system's library instead.
"""

import os
import re
import shlex
import shutil
import sys
import sysconfig
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.sdist import sdist

try:
    from setuptools.command.bdist_wheel import bdist_wheel  # type: ignore
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent

# An sdist carries the C sources in this folder; a checkout has them above us.
BUNDLE = "libanchorpack"
ROOT = HERE / BUNDLE if (HERE / BUNDLE).is_dir() else HERE.parent.parent

COMPILE_FLAGS = ["-std=c11", "-pthread", "-ffp-contract=off",
                 "-fvisibility=hidden", "-fno-math-errno"]
if re.search("i.86|x86_64", sysconfig.get_config_var("HOST_GNU_TYPE") or ""):
    COMPILE_FLAGS += ["-msse2", "-mfpmath=sse"]

LINK_FLAGS = ["-pthread"]
if sys.platform == "linux":
    # Calls within this copy must not reach another copy in the process.
    LINK_FLAGS += ["-Wl,-Bsymbolic"]


def library_files(*patterns: str) -> list[Path]:
    """The files of the C library that match any of the patterns."""
    if not (ROOT / "include" / "anchorpack.h").is_file():
        sys.exit(f"error: the sources of libanchorpack are not in {ROOT}; "
                 "build from a whole checkout or from an sdist")
    return sorted(path for glob in patterns for path in ROOT.glob(glob))


def refuse_inexact_flags() -> None:
    """Stops at the flags that the library's configure script refuses."""
    text = library_files("configure.ac")[0].read_text()
    listing = text.split("m4_define([anchorpack_inexact_flags]")[1]
    refused = re.findall(r"\[(-.*?)\]", listing.split("))")[0])
    for name in "CC", "CPPFLAGS", "CFLAGS", "LDFLAGS":
        for flag in shlex.split(os.environ.get(name, "")):
            if any(fnmatchcase(flag, pattern) for pattern in refused):
                sys.exit(f"error: {flag} in {name} would break the exact "
                         "geometry; remove it")


class BuildLibrary(build_ext):
    """Builds a shared library that has no Python entry point."""

    def build_extension(self, ext: Extension) -> None:
        refuse_inexact_flags()
        # Named only now: setuptools would list them in the sdist, and it
        # cannot take paths outside this folder.
        ext.sources = [str(path) for path in library_files("lib/**/*.c")]
        ext.depends = [str(path) for path in
                       library_files("lib/**/*.h", "include/*.h")]
        super().build_extension(ext)

    def get_ext_filename(self, fullname: str) -> str:
        return os.path.join(*fullname.split(".")) + ".so"


class BundleSources(sdist):
    """Makes an sdist that builds away from the checkout."""

    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        for path in library_files("lib/**/*.[ch]", "include/*.h",
                                  "configure.ac", "COPYING"):
            copy = Path(base_dir, BUNDLE, path.relative_to(ROOT))
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.unlink(missing_ok=True)
            shutil.copy(path, copy)


class AnyPythonWheel(bdist_wheel):  # type: ignore[misc]
    """Tags the wheel by platform alone, since nothing links to Python."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


LIBRARY = Extension(
    "anchorpack.libanchorpack",
    sources=[],
    include_dirs=[str(ROOT / "include"), str(ROOT / "lib")],
    define_macros=[("_DEFAULT_SOURCE", None)],
    libraries=["m"],
    extra_compile_args=COMPILE_FLAGS,
    extra_link_args=LINK_FLAGS,
)
COMMANDS: dict[str, Any] = {
    "bdist_wheel": AnyPythonWheel,
    "build_ext": BuildLibrary,
    "sdist": BundleSources,
}
USE_SYSTEM = os.environ.get("ANCHORPACK_SYSTEM_LIBRARY", "") not in ("", "0")

setup(ext_modules=[] if USE_SYSTEM else [LIBRARY], cmdclass=COMMANDS)
