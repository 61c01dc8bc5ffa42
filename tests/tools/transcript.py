#!/usr/bin/env python3
"""Runs a transcript, and fails unless each command gives the output that stands below it.

usage: transcript.py [--update] BUILD_FOLDER FILE...

    # A title starts a case. Each case has an empty folder of its own.

    What is not indented is prose.

      $ a command for bash, with errexit and pipefail
      > its next line
      a line of standard output, in which ... stands for any text
      ...
      ! a line of standard error
      [2]

A line that is only ... stands for any number of lines. The exit code comes last, unless it is 0.
In the output, the case's folder is written as $PWD. Functions and exported variables last to the
end of the case, and the commands before the first title run at the start of each case.
$SOURCE and $BUILD name those folders, and tests/tools/bin is on the PATH.

A Mac leaves out the cases that tests/macos/needs_linux.txt names. So does Linux with
SOFTCARD_AS_MAC set, which also takes the program that has a Mac's reader service.

With --update, the output of each command that differs is replaced by what it gave.
"""
import argparse
import difflib
import os
import re
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional

SOURCE = Path(__file__).resolve().parents[2]
INDENT = "  "
WILDCARD = "..."
NO_NEWLINE = " (no newline)"
EXIT_CODE = re.compile(r"\[-?\d+\]")
SECONDS_FOR_A_COMMAND = 120
IS_MAC = sys.platform == "darwin"
RUNS_AS_ON_MAC = IS_MAC or "SOFTCARD_AS_MAC" in os.environ
UTF8 = {"LC_ALL": "", "LANG": "C", "LC_CTYPE": "UTF-8"} if IS_MAC else {"LC_ALL": "C.UTF-8"}
ALL_LEFT_OUT = 77  # ctest takes this exit code for a skipped test.


@dataclass
class Command:
    line_number: int
    script: list[str]
    expected: list[str] = field(default_factory=list)

    @property
    def output_start(self) -> int:
        """The index of the first line of output among the file's lines."""
        return self.line_number - 1 + len(self.script)


def parse(lines: list[str]) -> list[list[Command]]:
    """Gives the commands before the first title, and then those of each case."""
    cases: list[list[Command]] = [[]]
    command = None
    blank_lines = 0
    for number, line in enumerate(lines, start=1):
        text = line.removeprefix(INDENT)
        if not line:
            blank_lines += 1
            continue
        if line.startswith("# "):
            cases.append([])
            command = None
        elif line.startswith("$ "):
            raise ValueError(f"{number}: a command must be indented")
        elif not line.startswith(INDENT):
            command = None
        elif text.startswith("$ "):
            command = Command(number, [text[2:]])
            cases[-1].append(command)
        elif command is None:
            raise ValueError(f"{number}: this output has no command")
        elif (text == ">" or text.startswith("> ")) and number - 1 == command.output_start:
            command.script.append(text[2:])
        else:
            command.expected += blank_lines * [""] + [text]
        blank_lines = 0
    if len(cases) == 1 or not all(cases[1:]):
        raise ValueError(f"{len(lines)}: a transcript needs a title, and each title a command")
    return cases


def is_error_line(line: str) -> bool:
    return line == "!" or line.startswith("! ")


def parts_of(lines: list[str]) -> tuple[list[str], list[str], str]:
    """Gives standard output, standard error and the exit code."""
    exit_code = "[0]"
    if lines and EXIT_CODE.fullmatch(lines[-1]):
        *lines, exit_code = lines
    return ([line for line in lines if not is_error_line(line)],
            [line[2:] for line in lines if is_error_line(line)], exit_code)


def lines_match(patterns: list[str], lines: list[str]) -> bool:
    expression = ""
    for pattern in patterns:
        if pattern == WILDCARD:
            expression += r"(?:.*\n)*?"
        else:
            expression += ".*".join(map(re.escape, pattern.split(WILDCARD))) + r"\n"
    return re.fullmatch(expression, "".join(line + "\n" for line in lines)) is not None


@dataclass
class Outcome:
    out: list[str]
    err: list[str]
    exit_code: int

    def matches(self, expected: list[str]) -> bool:
        out, err, exit_code = parts_of(expected)
        return (exit_code == f"[{self.exit_code}]" and lines_match(out, self.out)
                and lines_match(err, self.err))

    def as_transcript(self) -> list[str]:
        lines = self.out + [f"! {line}" if line else "!" for line in self.err]
        # An empty last line would be taken for the gap before the next command.
        if self.exit_code != 0 or lines[-1:] == [""]:
            lines.append(f"[{self.exit_code}]")
        return lines


class Shell:
    """Runs the commands of one case."""

    def __init__(self, scratch: Path, build: Path) -> None:
        self.folder = scratch / "case"
        self.folder.mkdir()
        self.state = scratch / "state"
        self.state.touch()
        programs = f"{build}/mac:{build}" if RUNS_AS_ON_MAC else build
        self.environment = {
            **os.environ, **UTF8, "BUILD": str(build), "SOURCE": str(SOURCE),
            "PATH": f"{programs}:{SOURCE}/tests/tools/bin:{os.environ['PATH']}:/usr/sbin:/sbin"}

    def run(self, script: list[str]) -> Outcome:
        start = (f". '{self.state}'; cd '{self.folder}'; "
                 f"trap \"{{ export -p; declare -f; }} >'{self.state}'\" EXIT; set -eo pipefail; ")
        with subprocess.Popen(["bash", "-c", start + "\n".join(script)], env=self.environment,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE, start_new_session=True) as bash:
            try:
                out, err = bash.communicate(timeout=SECONDS_FOR_A_COMMAND)
            except BaseException:
                os.killpg(bash.pid, signal.SIGKILL)
                raise
        return Outcome(self.lines_of(out), self.lines_of(err), bash.returncode)

    def lines_of(self, output: bytes) -> list[str]:
        text = output.decode(errors="backslashreplace").replace(str(self.folder), "$PWD")
        *lines, rest = text.replace("\r", "\\r").split("\n")
        return [*lines, rest + NO_NEWLINE] if rest else lines


def line_needs_linux(line: str) -> bool:
    for pattern in (SOURCE / "tests/macos/needs_linux.txt").read_text().splitlines():
        is_pattern = pattern and not pattern.startswith("#")
        if is_pattern and re.search(pattern.removeprefix("!"), line):
            return not pattern.startswith("!")
    return False


def needs_linux(case: list[Command]) -> bool:
    return any(line_needs_linux(line) for command in case for line in command.script)


def cases_to_run(lines: list[str]) -> list[list[Command]]:
    """Each case begins with the commands that stand before the first title."""
    set_up, *own_commands = parse(lines)
    cases = [set_up + commands for commands in own_commands]
    if RUNS_AS_ON_MAC:
        cases = [case for case in cases if not needs_linux(case)]
    if len(cases) < len(own_commands):
        print(f"{len(own_commands) - len(cases)} of {len(own_commands)} cases need Linux")
    return cases


def failures_in(cases: list[list[Command]], build: Path) -> list[tuple[Command, Outcome]]:
    failures = {}
    for case in cases:
        with tempfile.TemporaryDirectory() as scratch:
            shell = Shell(Path(scratch).resolve(), build)
            for command in case:
                outcome = shell.run(command.script)
                if not outcome.matches(command.expected):
                    failures[command.line_number] = (command, outcome)
    return [failures[line_number] for line_number in sorted(failures)]


def check(path: Path, build: Path, update: bool) -> Optional[bool]:
    """Gives None if every case is left out."""
    lines = path.read_text(encoding="utf-8").split("\n")
    try:
        cases = cases_to_run(lines)
    except ValueError as mistake:
        sys.exit(f"{path}:{mistake}")
    if not cases:
        return None
    failures = failures_in(cases, build)
    for command, outcome in failures:
        print(f"{path}:{command.line_number}: $ {command.script[0]}")
        difference = difflib.unified_diff(command.expected, outcome.as_transcript(), lineterm="")
        print(*list(difference)[2:], sep="\n")
    if update:
        for command, outcome in reversed(failures):
            place = slice(command.output_start, command.output_start + len(command.expected))
            lines[place] = [INDENT + line if line else "" for line in outcome.as_transcript()]
        path.write_text("\n".join(lines), encoding="utf-8")
    return not failures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--update", action="store_true")
    parser.add_argument("build", type=Path)
    parser.add_argument("files", type=Path, nargs="+")
    options = parser.parse_args()
    passed = [check(path, options.build.resolve(), options.update) for path in options.files]
    if False in passed:
        sys.exit(1)
    sys.exit(0 if True in passed else ALL_LEFT_OUT)


if __name__ == "__main__":
    main()
