"""Plays a phone's user through ofono: opens the second item of the menu, and enters a code."""
import dbus
import dbus.mainloop.glib
import dbus.service
from gi.repository import GLib

AGENT = "org.ofono.SimToolkitAgent"
TOOLKIT = "org.ofono.SimToolkit"

dbus.mainloop.glib.DBusGMainLoop(set_as_default=True)
bus = dbus.SystemBus()
loop = GLib.MainLoop()


def card(interface):
    return dbus.Interface(bus.get_object("org.ofono", "/card"), interface)


class Agent(dbus.service.Object):
    @dbus.service.method(AGENT, in_signature="sysyyb", out_signature="s")
    def RequestDigits(self, text, icon, default, least, most, is_hidden):
        print(f"{text} ({least:d} to {most:d})")
        return "7171"

    @dbus.service.method(AGENT, in_signature="sy", out_signature="b")
    def RequestConfirmation(self, text, icon):
        print(text)
        return True

    @dbus.service.method(AGENT, in_signature="syb")
    def DisplayText(self, text, icon, is_urgent):
        print(text)
        loop.quit()


def choose(name, items):
    if name == "MainMenu" and items:
        print(*(item[0] for item in items), sep=", ")
        card(TOOLKIT).SelectItem(dbus.Byte(1), dbus.ObjectPath("/agent"))


def power_on(owner):
    if owner:
        card("org.ofono.Modem").SetProperty("Powered", dbus.Boolean(True))


agent = Agent(bus, "/agent")
bus.add_signal_receiver(choose, "PropertyChanged", TOOLKIT)
bus.watch_name_owner("org.ofono", power_on)
loop.run()
