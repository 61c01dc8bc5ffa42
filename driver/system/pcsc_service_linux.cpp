#include "driver/system/pcsc_service.hpp"

namespace softcard::platform {

const Service service{
    .name = "pcscd",
    .program = "pcscd",
    .all_readers = "/etc/reader.conf.d",
    .bundle = nullptr,
    .step_to_start = "start it with `sudo systemctl restart pcscd`",
    .step_to_load = "run `sudo systemctl restart pcscd`",
    .step_to_upgrade = "install one version, and run `sudo systemctl restart pcscd`",
    .step_to_connect = "run `sudo systemctl restart pcscd`, and read pcscd's log",
    .step_to_add_pinpad = "add :pinpad=on to the DEVICENAME in its configuration",
    .step_to_set_timeout = "set :timeout= in the DEVICENAME in its configuration"};

std::vector<Question> questions() {
  return {{"system", "grep PRETTY_NAME /etc/os-release; uname -rm; id"},
          {"service", "PATH=$PATH:/usr/sbin pcscd --version | grep -i -e version -e features"},
          {"configuration", "grep -r '^[^#]' /etc/reader.conf.d"},
          {"slots", "ls -al /run/softcard"},
          {"log", "journalctl --quiet --no-pager --unit pcscd --lines 40"}};
}

}  // namespace softcard::platform
