#!/usr/bin/env python3
"""Compiles each source file and each header by itself, and so finds a missing include.

usage: includes.py BUILD_FOLDER [--quick | FILE...]

The folder's compile_commands.json names the sources and their options. Reading headers would take
most of the time, so files share precompiled ones. That hides nothing: a file is given only headers
that it includes anyway, and each header of the project is also compiled by itself.
--quick takes only the files that were changed last, and leaves out the tests.
"""
import functools
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

DIRECTIVE = re.compile(r'^#\s*(if|endif|include\s*["<]([^">]+))', re.MULTILINE)
# For fewer files than this, precompiling costs more than it saves.
FILES_TO_SHARE = 5
# One of these takes about as long to read as so many other headers.
LARGE_LIBRARY = re.compile(r"(boost|CLI|fmt|gmock|gtest|nlohmann|yaml-cpp)/")
WEIGHT_OF_A_LIBRARY = 10
# Clang 14 forgets this macro of libstdc++ in some chains of precompiled headers.
LOST_MACRO = "-D__N(msgid)=(msgid)"

QUICK_FILES = 120

PROJECT = Path(__file__).resolve().parents[2]

Options = tuple[str, ...]
# A header of the project is named by its absolute path, and any other as the include names it.
Headers = frozenset[str]


@dataclass(frozen=True)
class File:
    path: Path
    headers: Headers


def options_of(command: str) -> Options:
    """Keeps what decides whether a file compiles. Warnings are the business of the real build."""
    words = shlex.split(command.replace("-isystem ", "-isystem"))
    return tuple(word for word in words if word.startswith(("-std=", "-D", "-I", "-isystem")))


@functools.cache
def headers_of(path: Path, options: Options) -> Headers:
    """Gives all that a file is sure to include, also by way of the project's headers."""
    folders = [path.parent, *(Path(word[2:]) for word in options if word.startswith("-I"))]
    headers: set[str] = set()
    open_conditions = 0
    for directive, name in DIRECTIVE.findall(path.read_text(encoding="utf-8")):
        open_conditions += {"if": 1, "endif": -1}.get(directive, 0)
        if not name or open_conditions > 0 or name.endswith(".inc"):
            continue
        header = next((folder / name for folder in folders if (folder / name).is_file()), None)
        headers |= {name} if header is None else {str(header), *headers_of(header, options)}
    return frozenset(headers)


def changed_last(files: set[Path]) -> list[Path]:
    names: list[str] = []
    for question in ["ls-files --others --exclude-standard", "diff --name-only HEAD",
                     "log --name-only --format="]:
        answer = subprocess.check_output(["git", *question.split()], cwd=PROJECT, text=True)
        names += answer.splitlines()
    paths = (PROJECT / name for name in dict.fromkeys(names) if not name.startswith("tests/"))
    return [path for path in paths if path in files][:QUICK_FILES]


def files_by_options(build: Path, chosen: list[Path], is_quick: bool) -> dict[Options, list[File]]:
    """A header has the options of the first source that includes it."""
    options_by_path: dict[Path, Options] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source, options = Path(entry["file"]), options_of(entry["command"])
        for path in [source, *map(Path, headers_of(source, options))]:
            if path.is_absolute():
                options_by_path.setdefault(path, options)
    if is_quick:
        chosen = changed_last(set(options_by_path))
    files = defaultdict(list)
    for path in chosen or sorted(options_by_path):
        if path not in options_by_path:
            sys.exit(f"{path} is no part of the build")
        options = options_by_path[path]
        files[options].append(File(path, headers_of(path, options)))
    return files


def weight_of(headers: Headers) -> int:
    return sum(WEIGHT_OF_A_LIBRARY if LARGE_LIBRARY.match(name) else 1 for name in headers)


def best_group(files: list[File], known: Headers) -> tuple[list[File], Headers]:
    """Gives the files that gain most from one more precompiled header, and what it is to hold."""
    uses = Counter(name for file in files for name in sorted(file.headers - known))
    groups = []
    for name in (name for name, count in uses.items() if count >= FILES_TO_SHARE):
        group = [file for file in files if name in file.headers]
        groups.append((group, frozenset.intersection(*(file.headers for file in group)) - known))
    return max(groups, key=lambda each: len(each[0]) * weight_of(each[1]), default=([], known))


class Check:
    def __init__(self, scratch: Path, pool: ThreadPoolExecutor) -> None:
        self.scratch = scratch
        self.pool = pool
        self.complaints: list[Future[str]] = []
        self.precompiled_count = 0

    def add(self, files: list[File], options: Options, known: Headers, base: Path | None) -> None:
        """`base` is the precompiled form of `known`, which all these files include."""
        command = ["clang++", "-w", *options, *(["-include-pch", str(base)] if base else [])]
        while True:
            group, shared = best_group(files, known)
            if not group:
                break
            precompiled = self.precompile(command, shared)
            if precompiled is None:  # The files then say what is wrong, each by itself.
                break
            self.add(group, options, known | shared, precompiled)
            files = [file for file in files if file not in group]
        self.complaints += [self.pool.submit(self.compile, command, file.path) for file in files]

    def precompile(self, command: list[str], headers: Headers) -> Path | None:
        self.precompiled_count += 1
        source = self.scratch / f"{self.precompiled_count}.hpp"
        source.write_text("".join(f"#include <{name}>\n" for name in sorted(headers)))
        output = source.with_suffix(".pch")
        done = subprocess.run([*command, "-fpch-instantiate-templates", source, "-o", output],
                              capture_output=True)
        return output if done.returncode == 0 else None

    @staticmethod
    def compile(command: list[str], path: Path) -> str:
        done = subprocess.run([*command, LOST_MACRO, "-fsyntax-only", "-ferror-limit=3", "-xc++",
                               path], capture_output=True, text=True)
        # Clang 14 crashes on some chains of precompiled headers, so only a plain try can fail.
        if done.returncode and "-include-pch" in command:
            return Check.compile(command[:command.index("-include-pch")], path)
        return f"{path} does not compile by itself:\n{done.stderr}" if done.returncode else ""


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    is_quick = "--quick" in sys.argv
    build, *chosen = (Path(word).resolve() for word in sys.argv[1:] if word != "--quick")
    cores = len(os.sched_getaffinity(0))
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(cores) as pool:
        check = Check(Path(scratch), pool)
        for options, files in files_by_options(build, chosen, is_quick).items():
            check.add(files, options, known=frozenset(), base=None)
        complaints = "".join(complaint.result() for complaint in check.complaints)
    sys.exit(complaints or None)


if __name__ == "__main__":
    main()
