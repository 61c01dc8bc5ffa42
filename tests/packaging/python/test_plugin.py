"""Each test runs pytest itself, as a user does."""
import subprocess

import pytest

COUNT_CARDS = """
    import subprocess
    def cards():
        return subprocess.check_output(["softcard", "status", "--json"]).count(b'"taken": true')
"""

CALLS_ON_IMPORT = """
    from smartcard.scard import SCardEstablishContext
    from smartcard.System import readers
    SCardEstablishContext(0)
    def test_it(softcard):
        assert softcard.insert("gsm-sim").reader == readers()[0].name
"""


@pytest.fixture(autouse=True)
def no_pcscd_but_the_plugins(monkeypatch, tmp_path):
    monkeypatch.setenv("PCSCLITE_CSOCK_NAME", str(tmp_path / "none"))


def test_a_tests_cards_are_out_after_it_and_nothing_outlasts_the_session(pytester):
    pytester.makepyfile(COUNT_CARDS + """
    import os
    def test_first(softcard):
        softcard.insert("gsm-sim"), softcard.insert("usim").eject()
        softcard.insert("usim").discard()
        open("paths", "w").write(os.environ["SOFTCARD_CONTROL"] + " " +
                                 os.environ["PCSCLITE_CSOCK_NAME"])
        assert cards() == 1
    def test_second(softcard):
        assert cards() == 0
    """)
    pytester.runpytest_subprocess().assert_outcomes(passed=2)
    for path in (pytester.path / "paths").read_text().split():
        assert subprocess.call(["test", "-e", path.rpartition("/")[0]]) == 1


@pytest.mark.parametrize("options", [[], ["-n", "2"]])
def test_a_failed_tests_report_has_the_trace(pytester, options):
    pytester.makepyfile("""
    import subprocess
    def test_it(softcard):
        sim = softcard.insert("gsm-sim")
        subprocess.run(["softcard", "send", "--reader", sim.reader, "A02000020835363738FFFFFFFF"])
        sim.eject()
        assert False
    """)
    pytester.runpytest_subprocess(*options).stdout.fnmatch_lines(
        ["*Trace of gsm-sim in softcard 00 00*", "*VERIFY CHV*A020000208xxxx* -> 9000*"])


def test_each_xdist_worker_has_a_reader_of_its_own(pytester):
    pytester.makepyfile(COUNT_CARDS + """
    import os
    def test_it(softcard, worker_id):
        assert softcard.insert("gsm-sim").slot == 0 and cards() == 1
        open(worker_id + ".socket", "w").write(os.environ["SOFTCARD_CONTROL"])
    """)
    pytester.runpytest_subprocess("-n", "3", "--dist", "each").assert_outcomes(passed=3)
    assert len({path.read_text() for path in pytester.path.glob("*.socket")}) == 3


def test_a_missing_program_fails_only_the_tests_that_need_it(pytester, monkeypatch):
    monkeypatch.setenv("SOFTCARD_PROGRAM", "no-such-program")
    pytester.makepyfile("def test_with(softcard): pass\ndef test_without(): pass")
    result = pytester.runpytest_subprocess()
    result.assert_outcomes(passed=1, errors=1)
    result.stdout.fnmatch_lines(["*cannot start no-such-program*SOFTCARD_PROGRAM*"])


def test_a_session_without_the_fixture_is_left_alone(pytester):
    pytester.makepyfile("""
    import os
    def test_it():
        assert os.environ["PCSCLITE_CSOCK_NAME"].endswith("none")
    """)
    pytester.runpytest_subprocess().assert_outcomes(passed=1)


def test_a_call_on_import_is_an_error_that_names_the_remedy(pytester):
    pytester.makepyfile(CALLS_ON_IMPORT)
    result = pytester.runpytest_subprocess()
    result.assert_outcomes(errors=1)
    result.stdout.fnmatch_lines(["*softcard_early = true*"])
    pytester.makeini("[pytest]\nsoftcard_early = true")
    pytester.runpytest_subprocess().assert_outcomes(passed=1)


def test_the_number_of_slots_is_an_option(pytester):
    pytester.makeini("[pytest]\nsoftcard_slots = 6")
    pytester.makepyfile("def test_it(softcard): assert softcard.insert('usim', slot=5).slot == 5")
    pytester.runpytest_subprocess().assert_outcomes(passed=1)


def test_a_reader_with_a_name_and_a_pad_takes_a_token(pytester):
    pytester.makeini("[pytest]\nsoftcard_reader_name = Maker 3000\nsoftcard_pinpad = true")
    pytester.makepyfile("""
    import subprocess
    def test_it(softcard):
        subprocess.run(["openssl", "genrsa", "-out", "key.pem", "2048"], check=True)
        token = softcard.insert("cardos-token", key="key.pem")
        token.type("1234")
        assert token.reader == "Maker 3000 00 00"
        assert b"Private Key" in subprocess.check_output(["pkcs11-tool", "--login", "-O"])
    """)
    pytester.runpytest_subprocess().assert_outcomes(passed=1)
