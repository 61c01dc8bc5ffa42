#include "profiles/gsm/host/plain_names.hpp"

#include "profiles/kit/script_writer.hpp"

namespace softcard::gsm {

std::string plain_name(const Path& path, const File& file) {
  static const std::map<std::string_view, std::string_view> names{
      {"ACC", "the access class"},
      {"AD", "the administrative data"},
      {"ADN", "the phone book"},
      {"DOMAIN", "the home domain"},
      {"ECC", "the emergency numbers"},
      {"EXT1", "the further digits of long numbers"},
      {"FDN", "the fixed dialling numbers"},
      {"FPLMN", "the forbidden networks"},
      {"GID1", "the first group id"},
      {"GID2", "the second group id"},
      {"HPLMNwAcT", "the home networks"},
      {"ICCID", "the card's number"},
      {"IMPI", "the private identity"},
      {"IMPU", "the public identities"},
      {"IMSI", "the subscriber's identity"},
      {"Ki", "the subscriber's secret key"},
      {"LND", "the last numbers dialled"},
      {"LOCI", "the last location"},
      {"MSISDN", "the subscriber's own number"},
      {"OPLMNwAcT", "the operator's networks"},
      {"OPc", "the operator's secret key"},
      {"PLMNsel", "the preferred networks"},
      {"PLMNwAcT", "the user's networks"},
      {"SDN", "the service numbers"},
      {"SMS", "the stored messages"},
      {"SMSP", "the message centre's number"},
      {"SPN", "the operator's name"},
      {"SST", "the table of services"},
      {"UST", "the USIM's table of services"},
  };
  if (const auto found = names.find(file.name); found != names.end())
    return std::string(found->second);
  return kind_and_name(path, file);
}

}  // namespace softcard::gsm
