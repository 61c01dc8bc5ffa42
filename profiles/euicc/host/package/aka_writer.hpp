#pragma once

#include "profiles/euicc/host/package/element_list.hpp"

namespace softcard::euicc::package {

/// Writes the elements with the keys and the sequence numbers of a card's applications.
class AkaWriter {
 public:
  AkaWriter(const Memory& form, ElementList& elements) : form_(form), elements_(elements) {}

  /// This follows the element that has made the ADF. It adds nothing for one that has no AKA.
  void add(const Path& application);

  /// Gives the services that the algorithms so far need.
  const std::set<TlvTag>& services() const { return services_; }

 private:
  const Memory& form_;
  ElementList& elements_;
  std::set<TlvTag> services_;

  /// The fields and the counters' place lead to the AID of the first application that had them.
  std::map<std::pair<Bytes, std::string>, Bytes> sources_;
};

}  // namespace softcard::euicc::package
