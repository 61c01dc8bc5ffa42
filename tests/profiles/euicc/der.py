"""As much of DER as SGP.22 needs. The reader refuses a length that is longer than it need be."""


def shortest(number):
    return number.to_bytes(max(1, (number.bit_length() + 7) // 8), "big")


def head(tag, length):
    if length < 0x80:
        return shortest(tag) + bytes([length])
    digits = shortest(length)
    return shortest(tag) + bytes([0x80 + len(digits)]) + digits


def tlv(tag, *parts):
    value = b"".join(part.encode() if isinstance(part, str) else part for part in parts)
    return head(tag, len(value)) + value


def integer(tag, number):
    return tlv(tag, number.to_bytes(number.bit_length() // 8 + 1, "big"))


def boolean(tag, is_true):
    return tlv(tag, b"\xFF" if is_true else b"\x00")


def bit_string(tag, *bits):
    """Takes bits 0 to 7, of which 0 is the top one."""
    return tlv(tag, bytes([7 - max(bits), sum(0x80 >> bit for bit in bits)]))


class Tlv:
    """The first object in some bytes. `raw` is all of it, as it came."""

    def __init__(self, data):
        position = 1
        if data[0] & 0x1F == 0x1F:
            while data[position] & 0x80:
                position += 1
            position += 1
        self.tag = int.from_bytes(data[:position], "big")
        length = data[position]
        position += 1
        if length & 0x80:
            end = position + length - 0x80
            length = int.from_bytes(data[position:end], "big")
            position = end
        self.raw = data[:position + length]
        self.value = self.raw[position:]
        assert self.raw == tlv(self.tag, self.value), f"{self} is not DER"

    def __repr__(self):
        return self.raw.hex().upper()

    def __iter__(self):
        return iter(parse_all(self.value))

    def __getitem__(self, tag):
        found = [child for child in self if child.tag == tag]
        assert len(found) == 1, f"{self} should have one {tag:X}"
        return found[0]

    @property
    def tags(self):
        return [child.tag for child in self]

    @property
    def number(self):
        return int.from_bytes(self.value, "big", signed=True)

    @property
    def text(self):
        return self.value.decode()

    @property
    def bits(self):
        unused, *data = self.value
        count = 8 * len(data) - unused
        return {bit for bit in range(count) if data[bit // 8] & 0x80 >> bit % 8}


def parse_all(data):
    objects = []
    while data:
        objects.append(Tlv(data))
        data = data[len(objects[-1].raw):]
    return objects


def parse(data):
    (only,) = parse_all(data)
    return only


def spoiled(data, position=-1):
    """Gives the bytes with one bit changed."""
    changed = bytearray(data)
    changed[position] ^= 1
    return bytes(changed)
