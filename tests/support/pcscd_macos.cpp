// A Mac has no pcscd, so a test ends where it asks for one.
#include "tests/support/mac.hpp"
#include "tests/support/pcscd.hpp"

namespace softcard::test {

Pcscd::Pcscd(const ReaderConfig& /*reader*/) {
  needs_linux("a private pcscd");
}

Pcscd::~Pcscd() = default;

void Pcscd::start() {}

int Pcscd::stop(int /*signal*/) {
  return 0;
}

std::string Pcscd::log() const {
  return {};
}

}  // namespace softcard::test
