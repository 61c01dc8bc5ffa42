import pytest

from inbox import CardError, Inbox, NoCard, PinBlocked, WrongPin


@pytest.fixture
def sim(softcard):
    return softcard.insert("gsm-sim", pin1="1234", pin1_enabled=True)


@pytest.fixture
def inbox(sim):
    inbox = Inbox(sim.reader)
    inbox.unlock("1234")
    return inbox


def test_a_wrong_pin_costs_one_try(sim):
    with pytest.raises(WrongPin):
        Inbox(sim.reader).unlock("0000")
    assert sim.show().codes["pin1"].tries_left == 2


def test_a_blocked_pin(sim):
    sim.set(pin1_tries_left=0)
    with pytest.raises(PinBlocked):
        Inbox(sim.reader).unlock("1234")


def test_a_card_that_is_pulled_and_put_back(sim, inbox):
    sim.sms("+15550100", "Still here")
    sim.eject()
    with pytest.raises(NoCard):
        inbox.fetch()

    sim.insert()
    inbox = Inbox(sim.reader)
    with pytest.raises(WrongPin):
        inbox.fetch()
    inbox.unlock("1234")
    assert inbox.fetch() == ["Still here"]


def test_a_write_that_fails_in_mid_session_loses_no_message(sim, inbox):
    sim.sms("+15550100", "Keep me")
    sim.fault("write-error")
    with pytest.raises(CardError, match="9240"):
        inbox.fetch()

    sim.clear_faults()
    assert inbox.fetch() == ["Keep me"]


def test_a_message_arrives(sim, inbox):
    assert inbox.fetch() == []
    sim.sms("+15550100", "Your code is 4711")
    sim.sms("Bank", "Привет")
    assert inbox.fetch() == ["Your code is 4711", "Привет"]


def test_the_card_holds_a_fetched_message_as_read(sim, inbox):
    sim.sms("+15550100", "Hello")
    inbox.fetch()
    (message,) = sim.show().messages
    assert (message.sender, message.text, message.status) == ("+15550100", "Hello", "read")
    assert [exchange.name for exchange in sim.trace()].count("UPDATE RECORD") == 1
