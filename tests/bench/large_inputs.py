"""Writes users' files of each kind, in the usual size times FACTOR.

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

with open(f"{factor}-sim.log", "w") as file, open(f"{factor}.log") as rest:
    file.write("00000012 APDU: A0 A4 00 00 02 2F E2\n00000034 SW: 9F 0F\n" + rest.read())

with open(f"{factor}-table.log", "w") as file:
    for i in range(800 * factor):
        parameters = i.to_bytes(2, "big").hex(" ").upper()
        file.write(f"00000012 APDU: 80 CA {parameters} 02\n00000034 SW: {parameters} 90 00\n")

with open(f"{factor}-3g.vcf", "w") as file:
    for i in range(50 * factor):
        file.write(f"BEGIN:VCARD\nVERSION:3.0\nFN:Contact {i}\nTEL:+1555{i:07}\n"
                   f"TEL:+1556{i:07}\nEMAIL:{i}@example.org\nEND:VCARD\n")

with open(f"{factor}-profiles.yaml", "w") as file:
    file.write("template: euicc\nsettings: {memory: 16000000}\nprofiles:\n")
    file.write("  - usim\n" * 24 * factor)

with open(f"{factor}-table.yaml", "w") as file:
    file.write("template: custom\napplications:\n- aid: F001020304\n  commands:\n")
    for i in range(1000 * factor):
        file.write(f"  - {{on: 80 CA {i:04X}, answer: {i:04X} 9000}}\n")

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
