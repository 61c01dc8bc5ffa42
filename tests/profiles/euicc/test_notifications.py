"""Which notifications the card makes, how it numbers them, and what it signs."""
from certificates import checked_card
from der import bit_string, integer, tlv
from keys import verify
from packages import DELETE, DISABLE, ENABLE, FIRST, INSTALL, SECOND, TEST, notify, of_class
from smdp import ADDRESS, TEST_CI

EVERYTHING = notify(("all.test", INSTALL, ENABLE, DISABLE, DELETE))


def summary(metadata):
    assert metadata.tags == [0x80, 0x81, 0x0C, 0x5A]
    (event,) = metadata[0x81].bits
    assert metadata[0x81].raw == bit_string(0x81, event)
    return event, metadata[0x0C].text, metadata[0x5A].raw


def numbers(lpa):
    return [metadata[0x80].number for metadata in lpa.notifications()]


def take(lpa):
    """Gives the summaries in the order of their numbers, and removes the notifications."""
    listed = sorted(lpa.notifications(), key=lambda metadata: metadata[0x80].number)
    for metadata in listed:
        assert lpa.remove_notification(metadata[0x80].number) == 0
    return [summary(metadata) for metadata in listed]


def live_a_life(lpa, profile, *metadata):
    lpa.install(profile, *metadata)
    assert [lpa.enable(profile.id), lpa.disable(profile.id), lpa.delete(profile.id)] == [0, 0, 0]


def test_unasked_there_is_only_the_result(lpa):
    live_a_life(lpa, FIRST)
    assert take(lpa) == [(INSTALL, ADDRESS, FIRST.id)]


def test_each_address_gets_its_events(lpa):
    live_a_life(lpa, FIRST, notify(("a.test", INSTALL, ENABLE), ("b.test", ENABLE, DELETE)))
    assert take(lpa) == [
        (INSTALL, ADDRESS, FIRST.id),
        (INSTALL, "a.test", FIRST.id),
        (ENABLE, "a.test", FIRST.id),
        (ENABLE, "b.test", FIRST.id),
        (DELETE, "b.test", FIRST.id)]


def test_a_switch_tells_of_both_profiles(lpa):
    lpa.install(FIRST, EVERYTHING)
    lpa.install(SECOND, EVERYTHING)
    assert lpa.enable(FIRST.id) == 0
    take(lpa)
    assert lpa.enable(SECOND.id) == 0
    assert take(lpa) == [(DISABLE, "all.test", FIRST.id), (ENABLE, "all.test", SECOND.id)]


def test_a_refusal_tells_nothing(lpa):
    lpa.install(FIRST, EVERYTHING)
    take(lpa)
    assert lpa.disable(FIRST.id) == 2
    assert take(lpa) == []


def test_a_test_profile_tells_nothing(lpa):
    live_a_life(lpa, FIRST, of_class(TEST), EVERYTHING)
    assert take(lpa) == [(INSTALL, ADDRESS, FIRST.id)]


def test_each_is_signed(lpa):
    live_a_life(lpa, FIRST, EVERYTHING)
    result, *others = lpa.pending()
    assert [other.tag for other in others] == [0x30] * 4
    for metadata, signature, card, eum in others:
        key, eid = checked_card(card.raw, eum.raw, TEST_CI)
        verify(key, signature, metadata.raw)
        assert eid == lpa.eid()
    signed = [result[0xBF27][0xBF2F].raw] + [other[0xBF2F].raw for other in others]
    assert signed == [metadata.raw for metadata in lpa.notifications()]


def test_filters(lpa):
    live_a_life(lpa, FIRST, EVERYTHING)
    events = bit_string(0x81, ENABLE, DELETE)
    listed = lpa.notifications(events)
    assert [summary(metadata)[0] for metadata in listed] == [ENABLE, DELETE]
    assert [item[0xBF2F].raw for item in lpa.pending(events)] == [item.raw for item in listed]
    (one,) = lpa.pending(listed[0][0x80].raw)
    assert one[0xBF2F].raw == listed[0].raw


def test_a_number_that_is_not_there(lpa):
    assert lpa.remove_notification(1) == 1
    assert lpa.call(0xBF2B, tlv(0xA0, integer(0x80, 1))).value == integer(0x81, 1)


def test_no_number_comes_twice(lpa):
    live_a_life(lpa, FIRST, EVERYTHING)
    assert numbers(lpa) == [1, 2, 3, 4, 5]
    take(lpa)
    lpa.install(FIRST)
    assert lpa.reset_memory(0, 1, 2) == 0
    lpa.restart()
    lpa.install(FIRST)
    assert numbers(lpa) == [6, 7]


def test_a_number_above_127_is_still_positive(lpa):
    lpa.install(FIRST, notify(*[(f"{number}.test", ENABLE, DISABLE) for number in range(8)]))
    for _ in range(9):
        assert [lpa.enable(FIRST.id), lpa.disable(FIRST.id)] == [0, 0]
    last = 1 + 9 * 2 * 8
    assert numbers(lpa)[-1] == last
    assert lpa.remove_notification(last) == 0
    assert numbers(lpa)[-1] == last - 1
