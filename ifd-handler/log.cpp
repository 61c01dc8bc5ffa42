#include "ifd-handler/log.hpp"

#include <dlfcn.h>

namespace softcard::ifd {

void log_error(std::string_view subject, std::string_view problem) noexcept {
  constexpr int error_priority = 2;
  using Logger = void (*)(int, const char*, ...);
  if (const auto log = reinterpret_cast<Logger>(::dlsym(RTLD_DEFAULT, "log_msg"))) {
    log(error_priority, "softcard: %.*s: %.*s", static_cast<int>(subject.size()), subject.data(),
        static_cast<int>(problem.size()), problem.data());
  }
}

}  // namespace softcard::ifd
