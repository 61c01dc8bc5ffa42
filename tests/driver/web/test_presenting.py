"""The view for presenting, in two tabs, against `show --json` and a PC/SC client."""
import pytest
from browsers import ENTER, HOME, LEFT, RIGHT
from runs import SOURCE

# It gives what is cut off, and the type that has become too small for an audience.
FLAWS = """[document.documentElement, ...document.querySelectorAll('.fits, .plastic > div')]
    .filter((box) => box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight
        || (box.matches('#sentence, #details') && parseFloat(getComputedStyle(box).fontSize) < 17))
    .map((box) => box.textContent)"""

TWO_ACTS = """## First
# Write it
select PLMNsel
update 62F210
#= 90 00

# Read it
read

## Second
# Fail it
verify adm1 88888888
select SPN
update 0141
#= 90 00
"""


def all_show(tabs, count, text=""):
    for tab in tabs:
        tab.wait(f"count.textContent.startsWith('{count}')")
        tab.shows("#presenting", text)


def walk(tabs, go_on):
    """Goes through the whole show, and yields the number of each act at its last step."""
    one, two = tabs
    acts = len(one.texts("#acts li"))
    for act in range(1, acts + 1):
        all_show(tabs, f"Act {act} of {acts}")
        go_on()
        steps = int(one.wait(r"count.textContent.match(/^Step 1 of (\d+)/)[1]"))
        assert steps <= 10
        for step in range(1, steps + 1):
            for tab in tabs:
                tab.wait(f"count.textContent === 'Step {step} of {steps}'"
                         " && presenting.dataset.scene === 'step'")
                assert tab.value(FLAWS) == []
                assert tab.text("#message") == ""
            assert one.text("#cards, article") == two.text("#cards, article")
            if step == steps:
                yield act
            go_on()
    for tab in tabs:
        tab.shows("#sentence", "What was made")
        assert tab.value(FLAWS) == []


def check_picture(tab, shown):
    """Holds the picture to what `show --json` says of the card."""
    picture = tab.text("#cards")
    for contact in shown["contacts"]:
        numbers = [further["number"] for further in contact["numbers"]]
        for text in contact["name"], contact["number"], *numbers, *contact["emails"]:
            assert text in picture
    for setting in "iccid", "imsi", "spn", "label":
        if shown["settings"].get(setting, "none") != "none":
            assert shown["settings"][setting].replace(" ", "") in picture.replace(" ", "")
    for application in shown["applications"]:
        assert application["rules"] is not None or (application["name"] or "") in picture
    for profile in shown["profiles"]:
        state = "on" if profile["enabled"] else "off"
        assert (profile["nickname"] or profile["name"]) in tab.text(f"#cards li.{state}")


def test_the_demo_by_keyboard(launch, open_tabs):
    run = launch(f"'{SOURCE}/examples/demo/present.sh'")
    tabs = one, two = open_tabs(run, "#present")
    two.resize(1920, 1080)
    blanks = [run.show(slot) for slot in range(4)]
    for act in walk(tabs, lambda: one.press(RIGHT)):
        slot = max(0, act - 2)
        check_picture(two, run.show(slot))
        assert run.pcsc(slot) == ["card"]
    assert len(two.texts("figure")) == 4
    made = run.show(0)

    two.press("r")
    all_show(tabs, "Act 1 of 5")
    assert [run.show(slot) for slot in range(4)] == blanks
    one.press("g4")
    all_show(tabs, "Act 4 of 5")
    assert (run.show(0), run.show(3)) == (made, blanks[3])
    one.press(RIGHT + "a")
    two.shows("#details .exchange")


@pytest.mark.parametrize("description", ["usim", "applications"])
def test_a_show_of_ones_own_by_mouse(launch, open_tabs, description):
    run = launch(f"softcard present '{SOURCE}/examples/descriptions/{description}.yaml'")
    tabs = one, two = open_tabs(run, "#present")
    assert run.show()["settings"].get("imsi", "none") == "none"
    for _ in walk(tabs, lambda: two.click("#forward")):
        check_picture(one, run.show())


def test_keeps_its_place(start, open_tabs):
    run = start("--card gsm-sim --card gsm-sim --script script --script script", script=TWO_ACTS)
    tabs = one, two = open_tabs(run, "#present")
    one.click("#acts button", "3")
    all_show(tabs, "Act 3 of 4")
    one.press(RIGHT + "012" + HOME + "v")
    one.click("#slots button", "0 gsm-sim")
    one.shows("#script-count", "at its end")
    one.press("vt")
    theme = one.value("document.documentElement.className")
    one.reload()
    all_show(tabs, "Step 1 of 2", "262-01")
    for tab in tabs:
        tab.wait(f"document.documentElement.className === '{theme}'")
    assert theme == "dark"

    two.press(LEFT * 2)
    all_show(tabs, "Step 1 of 1", "Fail it")
    two.click("#again")
    all_show(tabs, "Act 1 of 4")
    two.press(RIGHT + ENTER + " ")
    all_show(tabs, "Step 2 of 2", "Read it")


def test_says_why_a_step_fails_and_undoes_it(start, open_tabs):
    run = start("--card gsm-sim --script script", script=TWO_ACTS)
    tabs = one, two = open_tabs(run, "#present")
    one.press(RIGHT * 3)
    all_show(tabs, "Act 2 of 2")
    run.shell("softcard fault --slot 0 write-error,on=A0D6")
    one.press(RIGHT)
    two.shows("#message", "“Fail it” has stopped at line 15: expected 90 00, but the card answered")
    two.shows("#message", "memory problem")
    assert run.get("card/0")["rights"] != []
    one.press(LEFT)
    two.lacks("#message")
    all_show(tabs, "Act 2 of 2")
    assert run.get("card/0")["rights"] == []

    two.press("m")
    one.lacks("#condition")
    run.post("eject/0")
    one.shows("#condition", "The card is out.")
    one.press("m" + RIGHT)
    all_show(tabs, "Step 1 of 1", "softcard → Aoftcard")


def test_stops_at_a_client_that_fails(start, open_tabs):
    run = start("--card gsm-sim --script script --client 'check=echo \"<i>\"; test -e ready'",
                script="# Open <b>\n#client check\n\n#client other\n")
    tabs = one, two = open_tabs(run, "#present")
    one.press(RIGHT)
    two.shows("#message", "The client has failed. <i>")
    all_show(tabs, "Act 1 of 1")
    run.shell("touch ready")
    one.press(RIGHT)
    all_show(tabs, "Step 1 of 2", "Open <b>")
    two.shows("#details", "<i>")
    one.press(RIGHT)
    two.shows("#message", "--client 'other=COMMAND'")


def test_shows_all_of_a_long_step(start, open_tabs):
    names = [f"Branch {number}" for number in range(11)] + ["مكتب"]
    details = "number: +44 20 7946 0000, emails: [desk@example.org], groups: [Hotel]"
    book = "".join(f"  - {{name: {name}, {details}}}\n" for name in names)
    lines = ["This sentence goes on and on, as one does that was translated in a hurry," * 2,
             "and it has a second line."]
    run = start("--card card.yaml --script script",
                card_yaml="template: usim-operator\nphonebook:\n" + book,
                script=f"# {lines[0]}\n# {lines[1]}\n#   A note\nreset\n\nreset\n\nread IMSI\n")
    tabs = one, _ = open_tabs(run, "#present")
    one.press(RIGHT)
    all_show(tabs, "Step 1 of 3")
    assert one.text("#sentence") == " ".join(lines)
    check_picture(one, run.show())
    assert one.value(FLAWS) == []
    assert one.value("[...document.querySelectorAll('.long .quiet')].every((each) => "
                     "each.checkVisibility() && parseFloat(getComputedStyle(each).fontSize) > 12)")
    one.resize(500, 844)
    assert one.value("document.documentElement.scrollWidth") == 500
    one.press(RIGHT)
    all_show(tabs, "Step 2 of 3", "Reset the card.")
