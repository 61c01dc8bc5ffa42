#!/usr/bin/env python3
"""Fails for an include that runs upward, and for a source file that is in no layer.

usage: layers.py [SOURCE_FOLDER]
"""
import re
import sys
from pathlib import Path

# A layer may include itself and the lines under it, but not its neighbours on its own line.
LAYERS = """
    driver/main.cpp
    driver/commands/ driver/library/
    driver/web/
    driver/control/
    driver/verbs/
    driver/rack/
    driver/links/
    driver/instruments/ driver/smdp/
    driver/script/ driver/reports/ driver/workbooks/
    driver/pcsc/ driver/http/
    driver/system/
    profiles/catalog/
    profiles/importers/
    profiles/euicc/
    profiles/uicc/ profiles/gsm/ profiles/geomem/ profiles/cardos/ profiles/custom/
    profiles/applications/
    profiles/telecom/
    profiles/kit/
    card-core/
    ifd-handler/
    ifd-handler/wire/
"""
RANKS = {layer: rank for rank, line in enumerate(LAYERS.split("\n")) for layer in line.split()}
TOP_FOLDERS = sorted({layer.split("/")[0] for layer in RANKS})
FAMILY_FOLDER = re.compile(r"profiles/(?!kit/|catalog/|importers/)\w+/")
CARD_SIDE = re.compile(r"profiles/\w+/card/")
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]')


def layer_of(path: str) -> str | None:
    around = [layer for layer in RANKS if path.startswith(layer)]
    return max(around, key=len) if around else None


def fault_of_place(path: str) -> str | None:
    if layer_of(path) is None:
        return "this file is in no layer"
    family = FAMILY_FOLDER.match(path)
    if family and not path[family.end():].startswith(("card/", "host/", "server/")):
        return "a family's code is in card/ or host/"
    return None


def fault_of_include(path: str, header: str) -> str | None:
    own, other = layer_of(path), layer_of(header)
    if own is None or other is None:
        return "is in no layer"
    if own != other and RANKS[other] <= RANKS[own]:
        return f"is not below {own}"
    if other.startswith("ifd-handler/") and not own.startswith("ifd-handler/"):
        if not (own.startswith("driver/") and other == "ifd-handler/wire/"):
            return "is the handler's; only driver/ shares with it, and only wire/"
    if CARD_SIDE.match(path) and not (CARD_SIDE.match(header) or other == "card-core/"):
        return "is tooling, of which a family's card/ knows nothing"
    return None


def resolve(root: Path, source: Path, name: str) -> str | None:
    """The header's path from the top, or None for one of another project."""
    public_folders = [root / top / "include" for top in TOP_FOLDERS]
    public_folders += [path for top in TOP_FOLDERS for path in (root / top).glob("*/include")]
    for folder in [source.parent, root, *public_folders]:
        header = (folder / name).resolve()
        if header.is_file() and header.is_relative_to(root):
            return header.relative_to(root).as_posix()
    return None


def faults_in(root: Path, source: Path) -> list[str]:
    path = source.relative_to(root).as_posix()
    if fault := fault_of_place(path):
        return [f"{path}: {fault}"]
    faults = []
    for number, line in enumerate(source.read_text(encoding="utf-8").splitlines(), 1):
        include = INCLUDE.match(line)
        header = resolve(root, source, include[1]) if include else None
        if header and (fault := fault_of_include(path, header)):
            faults.append(f"{path}:{number}: {header} {fault}")
    return faults


def main() -> int:
    root = Path(sys.argv[1] if len(sys.argv) > 1 else ".").resolve()
    sources = sorted(path for top in TOP_FOLDERS for path in (root / top).rglob("*.[ch]pp"))
    faults = [fault for source in sources for fault in faults_in(root, source)]
    for fault in faults:
        print(fault, file=sys.stderr)
    if faults:
        print("The layers are listed in tests/lint/layers.py.", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
