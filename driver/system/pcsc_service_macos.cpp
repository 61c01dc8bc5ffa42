// This has only words, so the tests can link it into a program for Linux.
#include "driver/system/pcsc_service.hpp"

#define DRIVERS "/usr/local/libexec/SmartCardServices/drivers"
#define BUNDLE DRIVERS "/ifd-softcard.bundle"
#define RESTART "sudo pkill -9 -f com.apple.ifdreader"

namespace softcard::platform {

const Service service{
    .name = "the reader service",
    .program = nullptr,
    .all_readers = "/etc/reader.conf",
    .bundle = BUNDLE,
    .step_to_start = "restart the Mac, since the service is part of the system",
    .step_to_load = "run `" RESTART "`, then unplug the USB device and plug it in again",
    .step_to_upgrade = "run `sudo {script}` again, which copies the handler of this version",
    .step_to_connect =
        "run `" RESTART
        "`, and plug the USB device in again. Else let com.apple.ifdbundle through any firewall "
        "that filters connections, or try other ports "
        "with `sudo {script} --port 25727`. If the log in `softcard doctor --report` says deny, "
        "the system's sandbox forbids it: please report that",
    .step_to_add_pinpad = "run `sudo {script} --pinpad`",
    .step_to_set_timeout = "run `sudo {script} --timeout SECONDS`"};

std::vector<Question> questions() {
  return {
      {"system", "sw_vers; uname -m; csrutil status; id"},
      {"configuration", "cat /etc/reader.conf"},
      {"drivers", "ls -l " DRIVERS "; ls -lR@ " BUNDLE},
      {"bundle", "plutil -p " BUNDLE "/Contents/Info.plist"},
      {"architectures", "file " BUNDLE "/Contents/MacOS/ifd-softcard"},
      {"signature",
       "codesign --verify --verbose " BUNDLE "; codesign --display --verbose=2 " BUNDLE},
      {"service",
       "pgrep -fl 'com.apple.(ifd|ctkpcsc)'; "
       "launchctl print system/com.apple.ifdreader | head -n 60"},
      {"ports", "netstat -an -p tcp | grep '127[.]0[.]0[.]1.*LISTEN'"},
      {"smart cards", "system_profiler SPSmartCardsDataType"},
      {"USB devices", "ioreg -p IOUSB -l | grep -E '\"(USB Product Name|idVendor|idProduct)\"'"},
      {"log",
       "/usr/bin/log show --last 10m --info --style compact --predicate 'process CONTAINS "
       "\"com.apple.ifd\" OR eventMessage CONTAINS \"softcard\" OR eventMessage CONTAINS "
       "\"com.apple.ifdbundle\"' | tail -n 80"},
      {"crashes",
       "ls -t /Library/Logs/DiagnosticReports | grep -i -e ifd -e softcard | head -n 5"}};
}

}  // namespace softcard::platform
