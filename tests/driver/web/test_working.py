"""The working view, in two tabs, against `show --json` and a PC/SC client."""
import json
import os
import signal

from browsers import BACKSPACE, DOWN, ENTER, ESCAPE, TAB
from runs import SOURCE

SELECT_MF = "A0A40000023F00"


def facts_in(tab):
    """Gives the first list of the chosen entry."""
    return dict(zip(tab.texts("#file dl:first-of-type dt"), tab.texts("#file dl:first-of-type dd")))


def submit(tab, keys, result):
    tab.press(keys + ENTER)
    tab.shows("#result", result)


def test_agrees_with_show_after_changes_from_every_side(start, open_tabs):
    run = start("--card gsm-sim")
    one, two = open_tabs(run)
    one.shows("#tree", "6F3A ADN")
    one.press("c")
    submit(one, f"pin2_tries_left{TAB}9", "0 to 3")
    one.enter("#set [name=value]", "1")
    submit(one, "", "is set")
    submit(one, f"{TAB}{TAB}7{TAB}Home{TAB}+15550100", "Entry 7 is stored")
    submit(one, f"{TAB}{TAB}{TAB}Bank{TAB}Hello", "record 1")
    submit(one, f"{TAB}{TAB}status=6F00,on=A0B0", "starts with the next")
    submit(one, TAB * 3, "saved as")
    one.enter("#save [name=name]", "../x.card")
    submit(one, "", "without a folder")
    one.enter("#set [name=name]", "imsi")
    one.enter("#set [name=value]", "")
    submit(one, "", "the value is empty")
    assert "7: Home, +15550100" in run.shell("softcard show copy.card ADN")

    one.press(f"{ESCAPE}/read IMSI{ENTER}")
    two.shows("#trace .meaning", "6F 00")
    two.shows("#condition", "A fault is on: status=6F00")
    two.click("#mend")
    one.lacks("#condition")

    two.click("#tree button", "Settings")
    run.shell("softcard set --slot 0 spn=Outside pin1_enabled=true pin1_tries_left=0")
    two.shows("#file", "Outside")
    two.shows("#life [aria-current]", "PIN blocked")
    shown = run.show()
    assert shown["settings"]["imsi"] == "001010123456789"
    assert facts_in(two) == {**shown["settings"], **shown["state"]}
    assert two.texts("#tree .hex")[1:] == [file["path"][-4:] for file in shown["files"]]
    assert two.value("[...document.querySelectorAll('.tries')].map((each) => each.title)") == [
        f"{code['tries_left']} of {code['max_tries']} tries left" for code in shown["codes"]]

    two.press(DOWN + DOWN)
    assert two.text("#file-title") == "3F00/2F05 PL"
    two.click("#tree button", "ICCID")
    from_pcsc = run.pcsc(0, SELECT_MF, "A0A40000022FE2", "A0B000000A")[-1]
    assert two.text("#file .hex").replace(" ", "") + "9000" == from_pcsc


def test_shows_the_card_of_another_process(start, open_tabs):
    run = start("--card gsm-sim --pinpad")
    one, two = open_tabs(run)
    assert run.shell("softcard insert cardos-token --detach") == "1\n"
    one.click("#slots button", "1 cardos-token")
    one.shows("#tree", "5032 TokenInfo")
    one.press(f"/select 5015{ENTER}{ESCAPE}")
    one.shows("#trace", "3F00/5015")

    login = run.start("pkcs11-tool --slot-index 1 --login --list-objects --type privkey")
    two.shows("#keypad", "Slot 1: Enter the PIN")
    two.press("1234" + ENTER)
    assert "Private Key Object" in login.communicate()[0]
    one.lacks("#keypad")

    holder = json.loads(run.shell("softcard status --json"))[1]["pid"]
    os.kill(holder, signal.SIGSTOP)
    try:
        one.shows("#condition", "It is stopped")
        two.press(f"/read IMSI{ENTER}{ESCAPE}")
        two.shows("#trace pre", "001010123456789")
    finally:
        os.kill(holder, signal.SIGCONT)
    one.lacks("#condition")

    one.press("e")
    two.shows("#slots button", "1 empty")
    assert run.pcsc(1) == ["none"]


def test_says_of_a_slot_what_a_client_finds(start, open_tabs):
    run = start("--card gsm-sim --timeout 1")
    one, two = open_tabs(run)

    def agree(label, sight):
        for tab in one, two:
            tab.wait(f"slots.firstChild.textContent === '{label}'")
        assert run.pcsc(0) == [sight]

    agree("0 gsm-sim", "card")
    one.press("e")
    agree("0 gsm-sim (out)", "none")
    two.click("#eject", "Insert")
    agree("0 gsm-sim", "card")
    run.shell("softcard unplug")
    agree("0 gsm-sim (not seen)", "none")
    one.shows("#condition", "The reader is unplugged")
    run.shell("softcard plug; softcard fault --slot 0 mute")
    assert run.pcsc(0, SELECT_MF) == []
    agree("0 gsm-sim", "card")
    run.shell("softcard fault --slot 0 --clear; softcard fault --slot 0 delay=600000")
    assert run.pcsc(0, SELECT_MF) == []
    agree("0 gsm-sim (not seen)", "none")
    one.shows("#condition", "delay=600000. PC/SC programs find no card")
    one.press("m")
    agree("0 gsm-sim", "card")


def test_only_the_slow_command_waits(start, open_tabs):
    run = start("--card gsm-sim --card usim --fault delay=600000,slot=0")
    one, two = open_tabs(run)
    # These are more than a browser has connections.
    one.press("/" + SELECT_MF + ENTER * 8 + ESCAPE)
    two.shows("#trace-panel .wait")
    two.press(f"1/read IMSI{ENTER}{ESCAPE}")
    two.shows("#trace pre", "001010123456789")
    one.click("#mend")
    one.wait("[...trace.children].filter((row) => row.textContent.includes('SELECT')).length === 8")


def test_steps_through_a_script_and_loses_nothing_in_a_reload(start, open_tabs):
    script = ("# Read\nread IMSI\nselect SPN\n\n# Fail\n" + "select ADN\n" * 40
              + "verify 0000\n#= 90 00\n")
    run = start("--card gsm-sim --card usim --set pin1_enabled=true --script one --script two",
                one="", two="verify 1234\n" + script)
    one, two = open_tabs(run)
    for tab in one, two:
        tab.click("#slots button", "1 usim")
        tab.shows("#script .next", "verify 1234")
    one.press("fnn")
    two.shows("#script .next", "select ADN")
    rows = two.texts("#trace > *")
    remark = rows.index("IMSI: 001010123456789")
    assert "READ BINARY" in rows[remark - 1] and "SELECT" in rows[remark + 1]
    assert len(two.texts("#trace pre")) == 1

    two.click("#paragraph")
    one.shows("#message", "has stopped at line 48")
    one.shows("#message", "wrong code; 2 tries left")
    one.shows("#script .failed[data-line='47']", "verify 0000")
    rows = two.wait("message.textContent && [...trace.children].map((row) => row.textContent)")
    two.reload()
    two.shows("#slots [aria-pressed=true]", "1 usim")
    two.shows("#message", "line 48")
    assert two.texts("#trace > *") == rows

    two.click("#rewind")
    one.shows("#script .next", "verify 1234")
    one.press("p")
    two.shows("#trace pre:nth-of-type(2)", "IMSI")
    two.click("#play", "Pause")
    one.shows("#play", "Play")


def test_the_trace_follows_and_has_room(start, open_tabs):
    run = start("--card gsm-sim")
    one, _ = open_tabs(run)
    at_end = "trace.scrollHeight - trace.scrollTop - trace.clientHeight < 2"
    for last in "2FE2", "2F05":
        run.pcsc(0, *[SELECT_MF] * 700, "A0A4000002" + last)
        one.wait(f"trace.lastChild.textContent.includes('3F00/{last}') && {at_end}")
    assert one.value("trace.clientHeight / trace.lastChild.offsetHeight") >= 11
    run.shell("softcard trace --slot 0 --clear")
    one.lacks("#trace .exchange", "SELECT")


def test_the_keypad_takes_one_entry(start, open_tabs):
    run = start("--card cardos-token --pinpad")
    one, two = open_tabs(run)
    for finish in lambda: one.press(ENTER), lambda: one.click("#ok", times=2):
        login = run.start("pkcs11-tool --login --list-objects --type privkey")
        two.shows("#keypad", "Enter the PIN")
        for digit in "12399":
            one.click("#keys button", digit)
        one.press(BACKSPACE)
        one.click("#erase")
        one.click("#keys button", "4")
        finish()
        assert "Private Key Object" in login.communicate()[0]
        for tab in one, two:
            tab.lacks("#keypad")
    login = run.start("pkcs11-tool --login --list-objects --type privkey 2>&1")
    two.click("#cancel")
    assert "CKR_FUNCTION_CANCELED" in login.communicate()[0]


def test_changes_contacts_and_delivers_once(start, open_tabs):
    run = start("--card card.yaml", card_yaml="""
        template: usim-operator
        phonebook:
          - {record: 1, name: No number}
          - {record: 300, name: Desk, number: 1, nickname: <b>, groups: [Hotel],
             numbers: [{number: 2, label: Work}]}""")
    one, _ = open_tabs(run)
    one.shows("#tree", "4F30 PBR")
    one.click("#change")
    assert one.value("contact.record.value") == "2"
    one.enter("#contact [name=record]", "1")
    one.enter("#contact [name=name]", "Renamed")
    submit(one, "", "Entry 1 is stored.")
    one.enter("#contact [name=record]", "300")
    assert one.value("contact.numbers.value") == "Work: 2"
    one.enter("#contact [name=emails]", "desk@example.org")
    one.click("#contact button", "Store")
    one.shows("#result", "Entry 300 is stored.")
    renamed, desk = run.show()["contacts"]
    assert renamed["name"] == "Renamed"
    assert (desk["nickname"], desk["emails"], desk["groups"], desk["numbers"]) == (
        "<b>", ["desk@example.org"], ["Hotel"], [{"number": "2", "label": "Work"}])

    one.enter("#sms [name=from]", f"Bank{TAB}Hello")
    one.click("#sms button", times=2)
    one.shows("#result", "record 1")
    one.click("#free")
    one.shows("#result", "Entry 300 is free.")
    shown = run.show()
    assert (len(shown["contacts"]), len(shown["messages"])) == (1, 1)


def test_keeps_text_as_text_and_scrolls_to_a_change(start, open_tabs):
    run = start("--card sim.yaml", sim_yaml="""
        template: gsm-sim
        files: {7F10/6F3A: {record_length: 60, records: 100, name: <b>}}
        phonebook:
          - {name: '<img src=x onerror="hit=1">', number: 1}
          - {name: מוקד שירות, number: "+97230000000"}""")
    one, _ = open_tabs(run)
    one.click("#tree button", "6F3A <b>")
    one.shows("#file", '<img src=x onerror="hit=1">')
    assert one.value("document.images.length + typeof hit") == "0undefined"
    assert one.value(f"""((name) => {{
        const number = document.createRange();
        number.selectNode(name.nextSibling);
        return number.getClientRects().length === 1 &&
            number.getBoundingClientRect().left >= name.getBoundingClientRect().right - 1;
    }})({one.find("#file bdi", "מוקד שירות")})""")

    one.press(f"/select 7F10/6F3A{ENTER}update 99 4142{ENTER}")
    one.shows("#file mark", "42")
    assert one.texts("#file mark") == ["41", "42"]
    assert one.value("""((mark, frame) => frame.top <= mark.top && mark.bottom <= frame.bottom)(
        file.querySelector('mark').getBoundingClientRect(), file.getBoundingClientRect())""")


def test_shows_applications_and_profiles(start, open_tabs):
    run = start("--card card.yaml --card euicc", card_yaml="""
        template: custom
        ara_m_rules: [{certificate: any, package: <i>, aid: any}]
        applications:
          - {aid: F000000001, name: <b>Purse, commands: [{on: 00 20 00 80 01 77, answer: 90 00}]}
        """)
    one, two = open_tabs(run)
    one.click("#tree button", "A00000015141434C00")
    one.shows("#file", "the app <i>, on any application: nothing")
    one.click("#tree button", "<b>Purse F000000001")
    one.shows("#file", "00 20 00 80 01 ********")
    assert run.pcsc(0, "00A4040C05F000000001", "002000800177") == ["9000", "9000"]
    two.shows("#trace", "<b>Purse: INS 20")

    # This is two changes. A tab that watched could follow the second, and leave what was clicked.
    run.shell(f"softcard download --slot 1 '{SOURCE}/examples/esim/home.yaml' --enable")
    two.press("1")
    two.click("#tree button", "89001010000000000018")
    two.shows("#file", "enabled profile")
    assert run.show(1, "--profile enabled")["settings"].items() <= facts_in(two).items()
    two.click("#tree button", "6F46 SPN")
    two.shows("#file", "Home")
    one.press("1c")
    one.shows("#contact")


def test_says_that_the_program_is_stopped_or_has_ended(start, open_tabs):
    run = start("--card gsm-sim")
    one, two = open_tabs(run)
    one.press("c")
    two.press("v")
    process = run.get("overview")["slots"][0]["process"]
    os.kill(process, signal.SIGSTOP)
    try:
        two.shows("#silent", "does not answer")
    finally:
        os.kill(process, signal.SIGCONT)
    two.lacks("#silent")
    run.end()
    for tab in one, two:
        tab.shows("#ended", "softcard has ended")
        assert tab.value("working.inert && presenting.inert && !document.querySelector('[open]')")
