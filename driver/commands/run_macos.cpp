#include "driver/commands/commands.hpp"
#include "softcard/error.hpp"

namespace softcard {

int execute(const RunRequest& /*request*/) {
  throw Error("run needs pcscd, which macOS does not have; use `softcard insert`");
}

}  // namespace softcard
