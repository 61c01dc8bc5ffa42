#include <poll.h>
#include <sys/wait.h>

#include "driver/library/private_run.hpp"
#include "driver/pcsc/configured_reader.hpp"
#include "driver/pcsc/installation.hpp"
#include "ifd-handler/wire/sockets.hpp"
#include "tests/support/files.hpp"
#include "tests/support/mac.hpp"
#include "tests/support/pcscd.hpp"

namespace softcard::test {

Pcscd::Pcscd(const ReaderConfig& reader) {
  needs_linux("a private pcscd");
  setup_.reset(new PrivatePcscd({pcscd_program(), build_dir / "lib/softcard/libifd-softcard.so",
                                 build_dir / "lib/softcard/libprivate-pcscd.so"},
                                reader));
  direct_clients_to(setup_->client_socket());
  ::setenv(reader_variable, setup_->reader().device_name().c_str(), 1);
}

Pcscd::~Pcscd() {
  if (pid_ != 0) stop();
  ::unsetenv(reader_variable);
}

void Pcscd::start() {
  pid_ = setup_->start(setup_->listen());
}

int Pcscd::stop(int signal) {
  int status = 0;
  ::kill(pid_, signal);
  // pcscd may go back to sleep just before it notes the signal. A caller wakes it.
  for (std::error_code ignored; ::waitpid(pid_, &status, WNOHANG) == 0; ::poll(nullptr, 0, 1))
    connect_to({setup_->client_socket()}, ignored);
  pid_ = 0;
  return status;
}

std::string Pcscd::log() const {
  return setup_->log();
}

}  // namespace softcard::test
