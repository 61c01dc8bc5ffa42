"""Holds the softcard on the PATH to what a release's own program has said.

A release's folder has program.py, the files that it works on, and heard.json, which `record`
writes while that release is on the PATH. A later release may say more, but nothing else.
Its use_cards.sh is how that release came to use the images beside it.

usage: hold.py RELEASE PART | hold.py RELEASE record
"""
import json
import os
import runpy
import shutil
import sys
import tempfile
from pathlib import Path


def hear(release, part):
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(release / "files", folder, dirs_exist_ok=True)
        os.chdir(folder)
        return json.loads(json.dumps(part()))


def differences(then, now, where):
    if isinstance(then, dict) and isinstance(now, dict):
        for key in then:
            yield from differences(then[key], now.get(key, "(missing)"), f"{where} > {key}")
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for index, pair in enumerate(zip(then, now)):
            yield from differences(*pair, f"{where} > {index}")
    elif then != now:
        yield f"{where}: was {then!r}, is {now!r}"


def main():
    release = Path(__file__).resolve().parent / sys.argv[1]
    parts = {part.__name__: part for part in runpy.run_path(release / "program.py")["PARTS"]}
    if sys.argv[2] == "record":
        heard = {name: hear(release, part) for name, part in parts.items()}
        (release / "heard.json").write_text(json.dumps(heard, separators=(",", ":")) + "\n")
        return
    then = json.loads((release / "heard.json").read_text())[sys.argv[2]]
    found = list(differences(then, hear(release, parts[sys.argv[2]]), sys.argv[2]))
    sys.exit("\n".join(found) or None)


main()
