#pragma once

#include <string>

namespace softcard {

/// One number from somebody's address book, as they wrote it.
struct Contact {
  std::string name;
  std::string number;
};

}  // namespace softcard
