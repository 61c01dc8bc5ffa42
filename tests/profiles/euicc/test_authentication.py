"""AuthenticateServer, PrepareDownload and CancelSession (SGP.22, 3.1.2 to 3.1.3.2)."""
import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec

import certificates
from certificates import DP_AUTH, DP_BINDING, DS_AUTH, SMDP_OID_BYTES, Holder, new_ci, new_server
from der import integer, parse, spoiled, tlv
from keys import P256, hash_code, verify
from packages import FIRST
from smdp import DEVICE, TEST_CI, Smdp

INVALID_CERTIFICATE, INVALID_SIGNATURE, UNSUPPORTED_CURVE, NO_SESSION = 1, 2, 3, 4
INVALID_OID, CHALLENGE_MISMATCH, UNKNOWN_CI = 5, 6, 7
INVALID_TRANSACTION = 5


@pytest.fixture
def server():
    return Smdp()


def error_of(lpa, request):
    """Gives the code of a refusal, which must name the request's transaction."""
    transaction, code = lpa.ask(request)[0xA1]
    signed = next(iter(parse(request)))
    assert transaction.raw == signed[0x80].raw
    assert code.tag == 0x02
    return code.number


def authentication_error(lpa, server):
    return error_of(lpa, server.authenticate_server(lpa.challenge()))


def with_another_key(holder):
    return Holder(ec.generate_private_key(P256), holder.certificate)


def forged(role):
    """Its certificate names the test CI's key, and is signed with another."""
    holder = new_server(TEST_CI, role)
    signed, algorithm, _ = parse(holder.der)
    *_, signature = parse(new_server(TEST_CI, role).der)
    return Holder(holder.key, x509.load_der_x509_certificate(
        tlv(0x30, signed.raw, algorithm.raw, signature.raw)))


def test_the_card_proves_who_it_is(lpa, server):
    lpa.authenticate(server)
    assert server.eid == lpa.eid()
    assert server.card_info.raw == lpa.call(0xBF22).raw


def test_a_short_transaction_and_no_matching_id(lpa, server):
    server.transaction = b"\x01"
    server.context = tlv(0xA0, DEVICE)
    lpa.install(FIRST, server=server)
    assert lpa.installed() == [FIRST.id]


def test_a_discovery_server_may_authenticate(lpa, server):
    server.authentication = new_server(TEST_CI, DS_AUTH)
    assert lpa.authenticate(server).eid == lpa.eid()


def test_no_challenge_was_asked_for(lpa, server):
    assert error_of(lpa, server.authenticate_server(bytes(16))) == NO_SESSION


def test_a_reset_forgets_the_challenge(lpa, server):
    request = server.authenticate_server(lpa.challenge())
    lpa.restart()
    assert error_of(lpa, request) == NO_SESSION


def test_only_the_latest_challenge_counts(lpa, server):
    request = server.authenticate_server(lpa.challenge())
    lpa.challenge()
    assert error_of(lpa, request) == CHALLENGE_MISMATCH


@pytest.mark.parametrize("holder, code", [
    (forged(DP_AUTH), INVALID_CERTIFICATE),
    (with_another_key(new_server(TEST_CI, DP_AUTH)), INVALID_SIGNATURE),
    (new_server(TEST_CI, DP_AUTH, curve=ec.SECP384R1()), UNSUPPORTED_CURVE),
    (new_server(TEST_CI, DP_BINDING), INVALID_OID),
    (new_server(TEST_CI, certificates.DP_TLS), INVALID_OID),
    (new_server(new_ci(), DP_AUTH), UNKNOWN_CI),
])
def test_a_wrong_server(lpa, server, holder, code):
    server.authentication = holder
    assert authentication_error(lpa, server) == code
    assert error_of(lpa, server.prepare_download()) == NO_SESSION


def test_a_ci_that_the_card_cannot_sign_for(lpa, server):
    server.ci_id = spoiled(server.ci_id)
    assert authentication_error(lpa, server) == UNKNOWN_CI


def test_a_changed_address_breaks_the_signature(lpa, server):
    request = server.authenticate_server(lpa.challenge())
    assert error_of(lpa, request.replace(b"smdp.test", b"else.test")) == INVALID_SIGNATURE


def test_preparing_needs_the_authentication(lpa, server):
    assert error_of(lpa, server.prepare_download()) == NO_SESSION
    lpa.authenticate(server)
    lpa.challenge()
    assert error_of(lpa, server.prepare_download()) == NO_SESSION


@pytest.mark.parametrize("holder, code", [
    (forged(DP_BINDING), INVALID_CERTIFICATE),
    (new_server(TEST_CI, DP_AUTH), INVALID_CERTIFICATE),
    (new_server(TEST_CI, DP_BINDING, oid="2.999.11"), INVALID_CERTIFICATE),
    (new_server(new_ci(), DP_BINDING), INVALID_CERTIFICATE),
    (with_another_key(new_server(TEST_CI, DP_BINDING)), INVALID_SIGNATURE),
    (new_server(TEST_CI, DP_BINDING, curve=ec.SECP384R1()), UNSUPPORTED_CURVE),
])
def test_a_wrong_binding_certificate(lpa, server, holder, code):
    lpa.authenticate(server).binding = holder
    assert error_of(lpa, server.prepare_download()) == code


def test_the_servers_signature_must_cover_the_cards(lpa, server):
    lpa.authenticate(server).card_signature = b""
    assert error_of(lpa, server.prepare_download()) == INVALID_SIGNATURE


def test_preparing_another_transaction(lpa, server):
    lpa.authenticate(server).transaction = spoiled(server.transaction)
    assert error_of(lpa, server.prepare_download()) == INVALID_TRANSACTION


def test_each_one_time_key_is_new(lpa):
    first = lpa.prepare(Smdp())
    assert lpa.prepare(Smdp()).card_one_time_key.raw != first.card_one_time_key.raw


def test_a_used_one_time_key_is_not_used_again(lpa, server):
    earlier = Smdp()
    lpa.install(FIRST, server=earlier)
    lpa.authenticate(server)
    request = server.prepare_download(earlier_key=earlier.card_one_time_key.raw)
    server.check_preparation(lpa.ask(request))
    assert server.card_one_time_key.raw != earlier.card_one_time_key.raw


def test_the_card_signs_the_confirmation_code(lpa, server):
    lpa.authenticate(server).code_hash = hash_code("12345678", server.transaction)
    response = lpa.ask(server.prepare_download(needs_code=True))
    server.check_preparation(response)
    assert response[0xA0][0x30][0x04].value == server.code_hash


def test_a_required_code_is_missing(lpa, server):
    lpa.authenticate(server)
    assert error_of(lpa, server.prepare_download(needs_code=True)) == 127


@pytest.mark.parametrize("reason", [0, 1, 5, 127])
def test_a_cancellation_is_signed_and_ends_the_session(lpa, server, reason):
    lpa.authenticate(server)
    signed, signature = lpa.cancel(server.transaction, reason)[0xA0]
    verify(server.card_key, signature, signed.raw)
    assert signed.raw == tlv(
        0x30, tlv(0x80, server.transaction), tlv(0x81, SMDP_OID_BYTES), integer(0x82, reason))
    assert error_of(lpa, server.prepare_download()) == NO_SESSION


def test_cancelling_another_transaction_ends_nothing(lpa, server):
    assert lpa.cancel(server.transaction)[0x81].number == INVALID_TRANSACTION
    lpa.authenticate(server)
    assert lpa.cancel(spoiled(server.transaction))[0x81].number == INVALID_TRANSACTION
    server.check_preparation(lpa.ask(server.prepare_download()))
