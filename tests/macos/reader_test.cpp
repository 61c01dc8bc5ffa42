// The Mac's installation, as far as Linux can play it. The script, the handler and the program are
// the real ones. The Mac's tools are stand-ins, and pcscd takes the place of its reader service.
#include "tests/support/system_reader.hpp"

namespace softcard::test {
namespace {

using MacConfiguration = SystemReaderTest;

TEST_F(MacConfiguration, ServesClientsOverTcpWithoutAWaitHook) {
  const std::string said = on_machine(R"(
    configure softcard tcp:24727:slots=4:mode=poll $handler
    pcscd
    softcard doctor
    start Ctrl-C softcard insert gsm-sim cardos-m4.01 --slot 1
    await 'softcard 00 01' 'softcard 00 02'
    softcard send --reader '00 01' A0A40000023F00
    cardos-tool --reader 2 -i
    softcard status
    ss -Hltn | awk '{print $4}' | sort | xargs
    softcard eject 1
    start Ctrl-C softcard insert geomem62 --slot 1
    until softcard send --reader '00 01' EEA40000029F00 | grep '9F 0F'; do await 'softcard 00 01'; done)");
  EXPECT_THAT(said, HasSubstr("9F 17\n"));
  EXPECT_THAT(said, HasSubstr("CardOS/M4.01"));
  EXPECT_THAT(said, HasSubstr(" 2  softcard 00 02  cardos-m4.01 (process"));
  EXPECT_THAT(said,
              HasSubstr("\n127.0.0.1:24728 127.0.0.1:24729 127.0.0.1:24744 127.0.0.1:24745\n"));
}

class MacReader : public SystemReaderTest {
 protected:
  /// In the script, `plug_in` makes pcscd load the bundle. Like macOS, it passes no address.
  std::string on_mac(const std::string& script) {
    return on_machine(". '" + (source_dir / "tests/macos/make_prefix.sh").string() + R"(' $handler
      cp $build/mac/softcard prefix/bin
      mount -t tmpfs tmpfs /usr/local
      bundle=/usr/local/libexec/SmartCardServices/drivers/ifd-softcard.bundle
      load_bundle() {
        printf 'FRIENDLYNAME "softcard"\nDEVICENAME usb:1234/5678\nLIBPATH %s\n' \
          $bundle/Contents/MacOS/ifd-softcard >/etc/reader.conf.d/usb
      }
      plug_in() { load_bundle; pcscd; }
      )" + script);
  }

  /// Gives the one fault that doctor finds, and the start of its report on the machine.
  std::string fault_after(const std::string& set_up) {
    const std::string said = on_mac("{ " + set_up + R"(
      } >&2
      if softcard doctor >said; then exit 1; fi
      grep -e ^FAULT -e '^== softcard' said | sed "s,$PWD,,g")");
    EXPECT_THAT(said, testing::EndsWith("\n== softcard\n"));
    return said.substr(0, said.find("\n== softcard"));
  }

  const std::string installed = "install-reader.sh 0x1234 0x5678\n";
  const std::string sudo_script = "`sudo /prefix/share/softcard/install-reader.sh";
};

using testing::AllOf;
using testing::StartsWith;

TEST_F(MacReader, TheHandlerAndTheProgramBothTakeTheBundlesOptions) {
  const std::string said = on_mac(R"sh(
    install-reader.sh --slots 2 --port 30000 --pinpad 0x1234 0x5678
    tail -n 2 calls
    plug_in
    softcard doctor
    softcard run --pinpad --card cardos-token -- sh -c 'opensc-tool -l; ss -Hltn | grep -o "127[.0-9:]*" | sort | xargs'
    echo "slots: $(softcard status --json | grep -c '"reader"')")sh");
  EXPECT_THAT(said, HasSubstr("pkill -9 -f com.apple.ifdreader\nlaunchctl kickstart"));
  EXPECT_THAT(said, HasSubstr("ok    signature: valid\n"));
  EXPECT_THAT(said, HasSubstr("ok    handler loaded: 2 slots\n"));
  EXPECT_THAT(said, testing::ContainsRegex("Yes +PIN pad +softcard 00 00\n"));
  EXPECT_THAT(said, HasSubstr("\n127.0.0.1:30000 127.0.0.1:30016\nslots: 2\n"));
}

TEST_F(MacReader, ABundleOfAnEarlierReleaseHasTheDefaultOptions) {
  EXPECT_THAT(on_mac(installed + R"(
    sed -i /softcardDeviceName/d $bundle/Contents/Info.plist
    codesign --force --sign - $bundle
    plug_in
    softcard doctor)"),
              HasSubstr("tcp:24727:slots=4:timeout=10000:mode=poll\n"));
}

TEST_F(MacReader, DoctorFindsThatTheBundleIsMissing) {
  EXPECT_THAT(fault_after("pcscd"), AllOf(StartsWith("FAULT handler configured:"),
                                          HasSubstr("is missing"), HasSubstr(sudo_script)));
}

TEST_F(MacReader, DoctorFindsABadSignatureAndItsStepMendsIt) {
  const std::string spoilt = installed + "echo >>$bundle/Contents/Info.plist; plug_in\n";
  EXPECT_THAT(fault_after(spoilt),
              AllOf(StartsWith("FAULT signature:"), HasSubstr("have been modified")));
  EXPECT_THAT(on_mac(spoilt + R"(
    softcard run --card gsm-sim -- true
    $(softcard doctor | sed -n 's/^FAULT.*`sudo \(.*\)`$/\1/p' || true)
    softcard doctor)"),
              HasSubstr("ok    APDU"));
}

// The registry has the vendor's id and the product's, but of two different devices.
TEST_F(MacReader, DoctorFindsThatTheDeviceIsNotPluggedIn) {
  EXPECT_THAT(fault_after("install-reader.sh 0x1234 0x000B; pcscd"),
              AllOf(StartsWith("FAULT USB device: the USB device 0x1234 0x000B is not plugged in"),
                    HasSubstr(sudo_script)));
}

TEST_F(MacReader, DoctorFindsThatTheServiceHasNotLoadedTheHandler) {
  const std::string expected =
      "FAULT handler loaded: the reader service shows 0 slots in place of 4";
  EXPECT_THAT(fault_after(installed + "pcscd"),
              AllOf(StartsWith(expected), HasSubstr("sudo pkill -9 -f com.apple.ifdreader")));
  EXPECT_THAT(fault_after(installed + "pcscd; USB=missing"), StartsWith(expected))
      << "an ioreg that fails does not tell that the device is gone";
  EXPECT_THAT(
      fault_after(R"(mkdir /run/etc; cp -r /etc/. /run/etc || true; mount --bind /run/etc /etc
                             install-reader.sh --no-device; pcscd)"),
      AllOf(StartsWith(expected), HasSubstr("does not read /etc/reader.conf"),
            HasSubstr(sudo_script)));
}

// A network of its own, without even loopback, plays the sandbox.
TEST_F(MacReader, DoctorFindsThatTheHandlerCannotConnect) {
  EXPECT_THAT(
      fault_after(installed + R"sh(load_bundle
        options=$(command pcscd --help | grep -o -e --disable-polkit || true)
        start 'softcard: 127.0.0.1:24727: cannot connect: ' \
          unshare --net pcscd --foreground --info $options
        hear 'daemon ready'
        )sh"),
      AllOf(
          StartsWith("FAULT APDU: the handler is loaded, but has not connected to 127.0.0.1:24727"),
          HasSubstr("firewall"), HasSubstr(sudo_script + " --port")));
}

TEST_F(MacReader, DoctorFindsTheBundleOfAnotherVersion) {
  EXPECT_THAT(fault_after("cp $build/tests/libold_handler.so $contents/MacOS/ifd-softcard\n" +
                          installed + "plug_in"),
              AllOf(StartsWith("FAULT version:"), HasSubstr(sudo_script + "` again")));
}

}  // namespace
}  // namespace softcard::test
