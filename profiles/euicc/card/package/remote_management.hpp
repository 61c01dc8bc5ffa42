// The elements for packets over the air: security domains with their keys, and RFM instances.
#pragma once

#include "profiles/euicc/card/package/file_system.hpp"
#include "profiles/telecom/card/ota/instances.hpp"
#include "profiles/telecom/card/ota/keys.hpp"
#include "profiles/uicc/card/kept_elements.hpp"

namespace softcard::euicc::package {

class RemoteManagement {
 public:
  /// The first domain is the operator's, whose key sets become the card's. Gives what is left.
  uicc::KeptElement add_domain(const Fields& element);

  /// If the card cannot run the instance, this gives the words for it.
  std::optional<std::string> add_instance(const Fields& element, const FileSystem& files);

  void finish(Memory& memory) const;

 private:
  bool take_key(const Fields& key);

  std::optional<Bytes> operators_domain_;
  std::map<unsigned, telecom::ota::KeySet> key_sets_;
  std::vector<telecom::ota::Instance> instances_;
};

/// Gives the AID of an ApplicationInstance.
ByteView instance_aid_in(const Fields& instance);

}  // namespace softcard::euicc::package
