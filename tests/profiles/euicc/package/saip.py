#!/usr/bin/env python3
"""Writes a profile package in DER, by SAIP's ASN.1 module and with none of softcard's code.

usage: saip.py ELEMENT...     (each in Python, with the functions below)
       saip.py --standard     copies a package from standard input without its PE-NonStandard

The header and the end are added unless they are given. Text stands for bytes in hex.
"""
import sys

USIM = "A0000000871002FF01"
ISIM = "A0000000871004FF01"

# Test set 1 of TS 35.208
K = "465B5CE8B199B49FAA5F0A2EE238A6BC"
OPC = "CD63CB71954A9F4E48A5994E37A02BAF"

# Records 1 to 14 of an EF ARR, with the rules that the templates assume.
PIN1, PIN2, ADM1 = (f"A4068301{key}950108" for key in ("01", "81", "0A"))
RULES = {
    1: f"8001019000 800102{PIN1} 800158{ADM1}",
    2: f"800101{PIN1} 80015A{ADM1}",
    3: f"80015B{ADM1}",
    5: f"800103{PIN1} 800158{ADM1}",
    8: f"800101{PIN1} 800102{PIN2} 800158{ADM1}",
    10: f"8001019000 80015A{ADM1}",
    11: f"8001019000 800118{ADM1} 8001429700",
    14: f"80015E{ADM1}",
}
RULE_SIZE = 40


def raw(*parts):
    return b"".join(bytes.fromhex(part) if isinstance(part, str) else part for part in parts)


def tlv(tag, *parts):
    value = raw(*parts)
    size = len(value).to_bytes(4, "big").lstrip(b"\0") or b"\0"
    if len(value) > 127:
        size = bytes([0x80 + len(size)]) + size
    return raw(tag, size, value)


def optional(tag, value):
    return b"" if value is None else tlv(tag, value)


def integer(tag, number):
    if number is None:
        return b""
    return tlv(tag, number.to_bytes(number.bit_length() // 8 + 1, "big"))


def context_tag(number):
    return bytes([0xA0 + number] if number < 31 else [0xBF, number])


def template_oid(arcs):
    return raw("67810F0102", bytes(arcs))


def element(tag, *fields, mandated=True):
    """Gives a function of the element's number."""
    flag = "8000" if mandated else ""
    return lambda number: tlv(tag, tlv("A0", flag, integer("81", number)), *fields)


def header(major=2, services="", templates=(), more=""):
    oids = (tlv("06", template_oid(arcs)) for arcs in templates)
    return lambda _: tlv("A0", integer("80", major), integer("81", 3), tlv("82", b"Test"),
                         tlv("83", "8900100000000000010F"), tlv("A5", services), tlv("A6", *oids),
                         more)


def end():
    return element("AA")


def fcp(type=None, id=None, aid=None, state=None, rule=None, size=None, pins=None, sfi=None,
        special=None, fill=None, repeat=None, most=None, link=None):
    details = raw(optional("C0", special), optional("C1", fill), optional("C2", repeat),
                  optional("86", most))
    return raw(optional("82", type), optional("83", id), optional("84", aid), optional("8A", state),
               optional("8B", rule), optional("80", size), optional("C6", pins),
               optional("88", sfi), optional("A5", details or None), optional("C7", link))


def steps(content, skip_tag, content_tag):
    """A number in the content is a skip."""
    return raw(*(integer(skip_tag, part) if isinstance(part, int) else tlv(content_tag, part)
                 for part in content))


def file(*content, **descriptor):
    """Gives a field of a template."""
    return raw(optional("A1", fcp(**descriptor) or None), steps(content, "82", "83"))


ABSENT = raw("8000")


def template(tag, arcs, fields, mandated=True):
    """The keys of `fields` are the numbers in their tags."""
    coded = (tlv(context_tag(number), fields[number]) for number in sorted(fields))
    return element(tag, tlv("81", template_oid(arcs)), *coded, mandated=mandated)


def arr():
    records = (raw(RULES.get(number, "")).ljust(RULE_SIZE, b"\xFF") for number in range(1, 15))
    return file(raw(*records), type=f"4221{RULE_SIZE:04X}", size=f"{14 * RULE_SIZE:04X}")


def mf():
    listed = tlv("61", tlv("4F", USIM), tlv("50", b"USIM"))
    return template("B0", [1], {2: file(pins="010A"), 4: file(),
                                5: file(listed, type="42210020", size="40"), 6: arr()})


def usim(more=None, arcs=(4,), pins="01810A"):
    fields = {2: file(id="7FD0", aid=USIM, pins=pins), 3: file("080910101032547698"), 4: arr(),
              8: file("00000008", fill="00"), 13: file(), 14: file("00"), 18: file("0001"),
              22: file()}
    return template("B3", arcs, fields | (more or {}))


def isim(pins="01810A"):
    return template("B5", [8], {2: file(id="7FB0", aid=ISIM, pins=pins),
                                3: file(tlv("80", b"me@ims"), size="10"),
                                4: file(type="42210010"), 5: file(size="10"), 6: file(fill="00"),
                                8: arr()})


def generic(*commands):
    return element("A1", tlv("A1", tlv("30", *commands)))


def path(ids):
    return tlv("80", ids)


def create(*content, **descriptor):
    return raw(tlv("62", fcp(**descriptor)), steps(content, "02", "81"))


def code(reference, digits):
    return raw(integer("80", reference), tlv("81", digits.encode().ljust(8, b"\xFF")))


def puks(values):
    return element("A3", tlv("A1", *(tlv("30", code(*each)) for each in values.items())))


def pin(reference, digits, puk=None, attributes=None, tries=None):
    return tlv("30", code(reference, digits), integer("82", puk), integer("83", attributes),
               integer("84", tries))


def pins(*codes):
    return element("A2", tlv("A1", tlv("A0", *codes)))


def pins_of(ids):
    return element("A2", tlv("A1", tlv("81", ids)))


def sqn(options=None, delta=None, age=None, first=None):
    numbers = first and raw(*(tlv("04", f"{number:012X}") for number in first))
    return raw(optional("82", options), optional("83", delta), optional("84", age),
               optional("A5", numbers))


def aka(algorithm=1, options="01", key=K, opc=OPC, rotations=None, constants=None, most=None,
        keccak=None, numbers=""):
    parameters = tlv("A1", integer("80", algorithm), tlv("81", options), tlv("82", key),
                     tlv("83", opc), optional("84", rotations), optional("85", constants),
                     optional("86", most), integer("87", keccak))
    return element("A4", tlv("A1", parameters), numbers)


def mapping(options, source=USIM):
    return element("A4", tlv("A1", tlv("A0", tlv("80", options), tlv("81", source))))


def instance(aid):
    return raw(tlv("4F", "A0000001515350"), tlv("4F", "A000000151535041"), tlv("4F", aid),
               tlv("82", "80"), tlv("C9"))


def key(version, number, type, data, counter=None):
    component = tlv("30", tlv("80", type), tlv("86", data))
    return tlv("30", tlv("95", "38"), integer("82", number), integer("83", version),
               optional("85", counter), tlv("30", component))


def domain(*keys, aid="A000000151000000"):
    return element("A6", tlv("A1", instance(aid)), optional("A2", raw(*keys) or None))


def rfm(tar, minimum="00", files="00", administration="00", adf=None, in_adf=("00", "00")):
    access = adf and raw(tlv("80", adf), tlv("81", in_adf[0]), tlv("82", in_adf[1]))
    return element("A7", tlv("4F", "F000000001" + tar), tlv("A0", tlv("04", tar)),
                   tlv("81", minimum), tlv("04", files), tlv("04", administration),
                   optional("30", access))


def applet(aid, load_block):
    return element("A8", tlv("A1", tlv("4F", aid), tlv("C4", load_block)),
                   tlv("A2", tlv("30", instance(aid + "01"))))


def start(pin1=6):
    """Gives the MF and its codes. PIN1 is disabled by default."""
    return [mf(), puks({1: "11111111", 0x81: "22222222"}),
            pins(pin(1, "1234", puk=1, attributes=pin1), pin(10, "55555555", attributes=3))]


def flat(value):
    if callable(value):
        return [value]
    return [each for part in value for each in flat(part)]


def package(elements):
    coded = [make(number) for number, make in enumerate(elements, start=1)]
    if not coded or coded[0][0] != 0xA0:
        coded.insert(0, header()(0))
    if all(each[0] != 0xAA for each in coded):
        coded.append(end()(len(coded)))
    return raw(*coded)


def standard_part(rest):
    kept = b""
    while rest:
        start = 2 if rest[0] & 0x1F == 0x1F else 1
        count = rest[start] - 0x80 if rest[start] > 0x80 else 0
        length = int.from_bytes(rest[start + 1:start + 1 + count], "big") if count else rest[start]
        size = start + 1 + count + length
        if rest[0] != 0xA9:
            kept += rest[:size]
        rest = rest[size:]
    return kept


def main():
    if sys.argv[1:] == ["--standard"]:
        sys.stdout.buffer.write(standard_part(sys.stdin.buffer.read()))
        return
    sys.stdout.buffer.write(package(flat([eval(expression) for expression in sys.argv[1:]])))


if __name__ == "__main__":
    main()
