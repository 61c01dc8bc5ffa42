"""Writes contacts, a recording, a workbook and a menu of the usual size times FACTOR.

usage: large_inputs.py FACTOR
"""
import sys

import openpyxl

factor = int(sys.argv[1])

with open(f"{factor}.vcf", "w") as file:
    for i in range(500 * factor):
        file.write(f"BEGIN:VCARD\nVERSION:3.0\nFN:Contact {i}\nTEL:+1555{i:07}\nEND:VCARD\n")

with open(f"{factor}.log", "w") as file:
    for i in range(5000 * factor):
        file.write("00000012 APDU: A0 A4 00 00 02 2F 05\n00000034 SW: 9F 0F\n")
        file.write("00000012 APDU: A0 B0 00 00 02\n00000034 SW: 65 6E 90 00\n")

book = openpyxl.Workbook()
book.active.append(["ICCID", "IMSI", "Ki"])
for i in range(1000 * factor):
    book.active.append([f"890010100000{i:07}1", f"00101{i:010}", f"{i:032X}"])
book.save(f"{factor}.xlsx")

with open(f"{factor}.yaml", "w") as file:
    file.write("template: gsm-sim\ntoolkit:\n  title: Menu\n  items:\n")
    for i in range(factor):
        file.write(f"  - name: Part {i}\n    steps:\n    - menu: Part\n      items:\n")
        for k in range(20):
            steps = ", ".join(f"{{display: Text {n}}}" for n in range(10))
            file.write(f"      - {{name: Item {k}, steps: [{steps}]}}\n")
