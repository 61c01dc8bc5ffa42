// The elements with the keys and the sequence numbers of AKA.
#pragma once

#include "profiles/euicc/card/package/file_system.hpp"
#include "profiles/uicc/card/aka_parameters.hpp"

namespace softcard::euicc::package {

class Authentication {
 public:
  /// The element belongs to the latest application.
  void add(const Fields& element, const FileSystem& files);

  /// Stores them. The USIM's keys become the settings, and so do those that are the same.
  void finish(Memory& memory, const FileSystem& files) const;

 private:
  struct Entry {
    uicc::AkaParameters parameters;
    Bytes numbers;
    Path counters_of;
  };

  std::map<Path, Entry> entries_;
};

}  // namespace softcard::euicc::package
