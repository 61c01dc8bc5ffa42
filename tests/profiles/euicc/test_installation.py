"""LoadBoundProfilePackage, and each reason for which it fails (SGP.22, 3.1.3.3 and 3.1.5)."""
import os

import pytest

from der import integer, parse_all, spoiled, tlv
from packages import FIRST, SECOND, of_class, owner
from smdp import Smdp

CHANNEL, CONFIGURE, METADATA, MORE_METADATA, REPLACE_KEYS, ELEMENTS = range(6)
BAD_VALUE, BAD_SIGNATURE, BAD_TRANSACTION, BAD_KEY_TYPE, BAD_OPERATION, BAD_CLASS = range(1, 7)
STRUCTURE, SECURITY, DUPLICATE, NO_ROOM, INTERRUPTED, BAD_ELEMENT, MISMATCH = range(7, 14)
NEW_KEYS = [os.urandom(16) for _ in range(3)]


@pytest.fixture
def server(lpa):
    return lpa.prepare(Smdp())


def bound(server, **options):
    return server.bind(FIRST.metadata(), FIRST.package, **options)


def succeeds(lpa, server, segments):
    return server.outcome(lpa.load(segments)).tag == 0xA0 and lpa.installed() == [FIRST.id]


@pytest.mark.parametrize("new_keys", [None, NEW_KEYS], ids=["session keys", "replaced keys"])
@pytest.mark.parametrize("size, length", [(1007, 1020), (1008, 1036), (61, 74)])
def test_a_profile_is_installed(lpa, server, new_keys, size, length):
    *segments, last = bound(server, new_keys=new_keys, size=size)
    assert len(segments[-1]) == length
    assert lpa.load(segments) is None
    result = lpa.load([last])
    aid, responses = server.outcome(result)
    assert (aid.tag, aid.value[:14].hex().upper()) == (0x4F, "A0000005591010FFFFFFFF890000")
    assert responses.raw == bytes.fromhex("04093007A0053003800100")
    assert result[0xBF27][0xBF2F][0x5A].raw == FIRST.id
    assert [pending.raw for pending in lpa.pending()] == [result.raw]
    assert lpa.enabled() == []
    assert lpa.enable(aid.raw) == 0
    assert lpa.iccid() == FIRST.id


def test_metadata_may_span_two_segments(lpa):
    icon = integer(0x93, 1) + tlv(0x94, os.urandom(1024))
    lpa.install(FIRST, icon)
    (profile,) = lpa.profiles()
    assert profile[0x93].raw + profile[0x94].raw == icon


def test_the_servers_own_data_is_kept(lpa, server):
    data = tlv(0xB8, tlv(0x80, bytes.fromhex("88370A")))
    assert succeeds(lpa, server, bound(server, configuration=tlv(0xBF24, data)))
    assert [profile.value for profile in lpa.profiles(tlv(0x5C, b"\xB8"))] == [data]


@pytest.mark.parametrize("change, reason", [
    ({"operation": 2}, BAD_OPERATION),
    ({"key_type": 0x80}, BAD_KEY_TYPE),
    ({"key_length": 32}, BAD_KEY_TYPE),
    ({"own_point": b"\x04" + b"\x01" * 64}, BAD_VALUE),
])
def test_a_wrong_channel(lpa, server, change, reason):
    segments = bound(server, first=server.initialise_channel(**change))
    assert server.failure(lpa.load(segments[:1])) == (CHANNEL, reason)


def test_a_wrong_signature(lpa, server):
    assert server.failure(lpa.load([spoiled(bound(server)[0])])) == (CHANNEL, BAD_SIGNATURE)


def test_the_authentication_key_does_not_bind(lpa, server):
    server.binding = server.authentication
    assert server.failure(lpa.load(bound(server))) == (CHANNEL, BAD_SIGNATURE)


def test_a_package_of_another_transaction(lpa, server):
    server.transaction = spoiled(server.transaction)
    outcome = lpa.load(bound(server))[0xBF27][0xA2][0xA1]
    assert (outcome[0x80].number, outcome[0x81].number) == (CHANNEL, BAD_TRANSACTION)


def test_a_package_that_is_bound_to_another_card(lpa, server):
    server.eid = "0" * 32
    assert server.failure(lpa.load(bound(server))) == (CONFIGURE, SECURITY)


@pytest.mark.parametrize("position", [-1, -9], ids=["MAC", "data"])
@pytest.mark.parametrize("index, step", [
    (1, CONFIGURE), (3, METADATA), (4, REPLACE_KEYS), (6, ELEMENTS), (-1, ELEMENTS)])
def test_a_changed_segment(lpa, server, index, step, position):
    segments = bound(server, new_keys=NEW_KEYS)
    segments[index] = spoiled(segments[index], position)
    result = lpa.load(segments)
    assert server.failure(result) == (step, SECURITY)
    assert [pending.raw for pending in lpa.pending()] == [result.raw]
    assert lpa.installed() == []


def test_segments_in_the_wrong_order(lpa, server):
    segments = bound(server)
    segments[5], segments[6] = segments[6], segments[5]
    assert server.failure(lpa.load(segments)) == (ELEMENTS, SECURITY)


def test_elements_before_the_metadata(lpa, server):
    segments = bound(server)
    del segments[2:4]
    assert server.failure(lpa.load(segments))[1] == STRUCTURE


def test_wrong_padding(lpa):
    def pad(data):
        return data + b"\x55" * (16 - len(data) % 16)

    assert lpa.refusal(FIRST.metadata(), FIRST.package, pad=pad) == (ELEMENTS, SECURITY)


def test_new_keys_of_the_wrong_length(lpa):
    short = [key[:8] for key in NEW_KEYS]
    step, reason = lpa.refusal(FIRST.metadata(), FIRST.package, new_keys=short)
    assert step == REPLACE_KEYS
    assert reason in (BAD_VALUE, STRUCTURE)


def test_metadata_without_its_names(lpa):
    step, reason = lpa.refusal(tlv(0xBF25, FIRST.id), FIRST.package)
    assert step == METADATA
    assert reason in (BAD_VALUE, STRUCTURE)


def test_an_unknown_class(lpa):
    assert lpa.refusal(FIRST.metadata(of_class(3)), FIRST.package) == (METADATA, BAD_CLASS)


def test_an_iccid_that_is_there_already(lpa):
    lpa.install(FIRST)
    assert lpa.refusal(FIRST.metadata(), FIRST.package) == (METADATA, DUPLICATE)


@pytest.mark.parametrize("metadata", [SECOND.metadata(), FIRST.metadata(owner("62F210"))])
def test_metadata_that_differs_from_the_files(lpa, metadata):
    assert lpa.refusal(metadata, FIRST.package) == (ELEMENTS, MISMATCH)


def test_no_room(insert):
    assert insert(memory=1000).refusal(FIRST.metadata(), FIRST.package)[1] == NO_ROOM


@pytest.mark.parametrize("part", [slice(1, None), slice(None, -1)], ids=["header", "end"])
def test_a_package_that_lacks_an_element(lpa, part):
    package = b"".join(element.raw for element in parse_all(FIRST.package)[part])
    assert lpa.refusal(FIRST.metadata(), package) == (ELEMENTS, BAD_ELEMENT)


def test_an_unknown_tag_ends_nothing(lpa, server):
    segments = bound(server)
    assert lpa.load(segments[:6]) is None
    assert lpa.store(tlv(0x89, b"\x00")) == (b"", "6A88")
    assert succeeds(lpa, server, segments[6:])


@pytest.mark.parametrize("interrupt", [
    lambda lpa, server: lpa.challenge(),
    lambda lpa, server: lpa.cancel(server.transaction, 5)[0xA0],
    lambda lpa, server: lpa.restart(),
], ids=["challenge", "cancel", "reset"])
def test_an_interrupted_download_leaves_no_profile(lpa, server, interrupt):
    *segments, last = bound(server)
    assert lpa.load(segments) is None
    interrupt(lpa, server)
    assert lpa.store(last) in [(b"", "6985"), (b"", "6A88")]
    assert lpa.installed() == []
    lpa.install(FIRST)


def test_a_package_cannot_be_played_again(lpa, server):
    segments = bound(server)
    assert succeeds(lpa, server, segments)
    assert lpa.delete(FIRST.id) == 0
    for segment in segments:
        lpa.store(segment)
    assert lpa.installed() == []


def test_a_package_needs_the_preparation(lpa, server):
    segments = bound(server)
    lpa.authenticate(server)
    for segment in segments:
        lpa.store(segment)
    assert lpa.installed() == []
