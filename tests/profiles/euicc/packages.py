"""Profile packages and their metadata."""
import functools
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from der import bit_string, integer, tlv

TEST, PROVISIONING, OPERATIONAL = range(3)
INSTALL, ENABLE, DISABLE, DELETE = range(4)
NO_DISABLING, NO_DELETING = 1, 2
TEST_KEY = "000102030405060708090A0B0C0D0E0F"  # TS 34.108, 8.2.


def swapped(digits):
    digits += "F" * (len(digits) % 2)
    return bytes.fromhex("".join(digits[i + 1] + digits[i] for i in range(0, len(digits), 2)))


def owner(mcc_and_mnc):
    return tlv(0xB7, tlv(0x80, bytes.fromhex(mcc_and_mnc)))


def notify(*entries):
    """Each entry is an address and its events."""
    return tlv(0xB6, *(
        tlv(0x30, bit_string(0x80, *events), tlv(0x81, address)) for address, *events in entries))


@functools.cache
def exported(description):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "profile.yaml"
        path.write_text(description)
        return subprocess.check_output(["softcard", "export", path, "--saip"])


@dataclass(frozen=True)
class Profile:
    iccid: str
    imsi: str
    pin: str = "1234"
    ki: str = TEST_KEY

    @property
    def description(self):
        return (
            "template: usim\n"
            f"settings: {{iccid: {self.iccid}, imsi: {self.imsi}, ki: {self.ki},\n"
            f"  pin1: {self.pin}, pin1_enabled: true}}\n")

    @property
    def package(self):
        return exported(self.description)

    @property
    def id(self):
        return tlv(0x5A, swapped(self.iccid))

    @property
    def ef_imsi(self):
        return b"\x08" + swapped("9" + self.imsi)

    def metadata(self, *further):
        return tlv(0xBF25, self.id, tlv(0x91, "Provider"), tlv(0x92, "Name"), *further)


def of_class(profile_class):
    return integer(0x95, profile_class)


def with_rules(*rules):
    """Rules need an owner, which is the network 001-01 of all these profiles."""
    return owner("00F110") + bit_string(0x99, *rules)


FIRST = Profile("89001010000000000018", "001010000000001", pin="1111")
SECOND = Profile("89001010000000000026", "001010000000002", pin="2222")
THIRD = Profile("8900101000000000035", "001010000000003", pin="3333")
