#!/usr/bin/env python3
"""Writes the workbook keys.xlsx, which has one card and is as large as asked in one respect.

usage: workbook.py RESPECT SIZE
"""
import os
import sys
import zipfile

NAME = "keys.xlsx"
MIB = 1 << 20
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
SHEET = "xl/sheet.xml"
STRINGS = "xl/sharedStrings.xml"
STYLES = "xl/styles.xml"


def row(text):
    return f'<row><c t="inlineStr"><is><t>{text}</t></is></c></row>'


HEADING = row("imsi")
CARD = row("001010000000071")


def sheet_with(*rows):
    return ["<worksheet><sheetData>", *rows, "</sheetData></worksheet>"]


def shares(size):
    """Splits a size, so that no piece meets the limit for a row."""
    return size // MIB * [MIB] + [size % MIB]


def usual_parts():
    targets = {"worksheet": SHEET, "sharedStrings": STRINGS, "styles": STYLES}
    relations = [f'<Relationship Id="{kind}" Type="{RELATIONS}/{kind}" Target="/{part}"/>'
                 for kind, part in targets.items()]
    return {
        "xl/_rels/workbook.xml.rels": ["<Relationships>", *relations, "</Relationships>"],
        "xl/workbook.xml": ['<workbook><sheets><sheet r:id="worksheet"/></sheets></workbook>'],
        SHEET: sheet_with(HEADING, CARD),
        STRINGS: ["<sst/>"],
        STYLES: ["<styleSheet/>"],
    }


def write(parts, stored=b""):
    with zipfile.ZipFile(NAME, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, pieces in (usual_parts() | parts).items():
            with archive.open(name, "w") as part:
                for piece in pieces:
                    part.write(piece.encode())
        archive.writestr("picture", stored, zipfile.ZIP_STORED)


def packed(size):
    write({})
    write({}, bytes(size - os.path.getsize(NAME)))


def sheet(size):
    whole, rest = divmod(size - len("".join(sheet_with(HEADING, CARD))), MIB)
    empty_row = "<row/>".ljust(MIB)
    write({SHEET: sheet_with(HEADING, *whole * [empty_row], rest * " ", CARD)})


def one_row(size):
    write({SHEET: sheet_with(HEADING, CARD.replace("<c", (size - len(CARD)) * " " + "<c"))})


def rows(count):
    write({SHEET: sheet_with(HEADING, (count - 2) * "<row/>", CARD)})


def texts(count):
    write({STRINGS: ["<sst>", count * "<si/>", "</sst>"]})


def text(size):
    items = [f"<si><t>{share * 'x'}</t></si>" for share in shares(size)]
    write({STRINGS: ["<sst>", *items, "</sst>"]})


def styles(size):
    """Short tags take the most memory for their size."""
    start, tag, end = "<styleSheet>", "<a/>", "</styleSheet>"
    count, rest = divmod(size - len(start + end), len(tag))
    write({STYLES: [start, count * tag, rest * " ", end]})


if __name__ == "__main__":
    respects = {each.__name__: each for each in (packed, sheet, one_row, rows, texts, text, styles)}
    respects[sys.argv[1]](int(sys.argv[2]))
