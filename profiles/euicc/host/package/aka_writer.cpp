#include "profiles/euicc/host/package/aka_writer.hpp"

#include <bit>

#include "card-core/bytes.hpp"
#include "profiles/euicc/card/package/templates/file_template.hpp"
#include "profiles/uicc/card/aka_parameters.hpp"
#include "profiles/uicc/card/credentials.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/sequence_numbers.hpp"

namespace softcard::euicc::package {
namespace {

unsigned doublings(std::size_t size, std::size_t least) {
  return static_cast<unsigned>(std::countr_zero(size / least));
}

// A card whose `algorithm` is COMP128 has Milenage for 3G.
unsigned algorithm_id_of(const uicc::Credentials& credentials) {
  if (credentials.tuak) return aka_field::tuak;
  return credentials.keys.algorithm == "xor" ? aka_field::test_algorithm : aka_field::milenage;
}

TlvTag service_for(const uicc::Credentials& credentials) {
  if (credentials.tuak)
    return credentials.keys.ki.size() == 16 ? service::tuak128 : service::tuak256;
  return credentials.keys.algorithm == "xor" ? service::test_algorithm : service::milenage;
}

unsigned options_of(const uicc::Credentials& credentials) {
  crypto::TuakParameters sizes = credentials.tuak.value_or(crypto::TuakParameters());
  if (algorithm_id_of(credentials) == aka_field::test_algorithm)
    sizes.res_size = credentials.short_res ? telecom::sres_size : credentials.xor_res_size;
  return doublings(sizes.res_size, 4) | doublings(sizes.mac_size, 8) << aka_field::mac_shift |
         doublings(sizes.ck_ik_size, 16) << aka_field::ck_ik_shift;
}

Bytes algorithm_fields(const uicc::Credentials& credentials,
                       std::optional<std::uint64_t> uses_left) {
  const crypto::MilenageConstants usual;
  const Bytes constants = uicc::encode_constants(credentials.constants);
  TlvBuilder fields;
  add_integer(fields, aka_field::algorithm, algorithm_id_of(credentials));
  fields.add_number(aka_field::options.tag, options_of(credentials));
  fields.add(aka_field::key.tag, credentials.keys.ki).add(aka_field::opc.tag, credentials.keys.opc);
  if (credentials.constants.rotations != usual.rotations)
    fields.add(aka_field::rotations.tag, credentials.constants.rotations);
  if (credentials.constants.blocks != usual.blocks)
    fields.add(aka_field::constants.tag, ByteView(constants).last(aka_field::constants.most));
  if (uses_left) fields.add_number(aka_field::most_uses.tag, *uses_left, aka_field::most_uses.most);
  if (credentials.tuak) add_integer(fields, aka_field::iterations, credentials.tuak->iterations, 1);
  return fields.wrapped_in(aka_field::parameters.tag);
}

Bytes sqn_fields(const uicc::SequenceNumbers& counters, bool conceals_sqn) {
  constexpr std::size_t count = std::size_t{1} << aka_field::index_bits;
  unsigned options = aka_field::no_wrap_around;
  if (!conceals_sqn) options |= aka_field::no_ak;
  if (!counters.largest_step()) options |= aka_field::no_step_check;
  if (!counters.age_limit()) options |= aka_field::no_age_check;
  TlvBuilder fields;
  if (options != aka_field::no_wrap_around) fields.add_number(aka_field::sqn_options.tag, options);
  const auto add_limit = [&](const Field& field, std::optional<std::uint64_t> limit) {
    if (limit && limit != uicc::AkaParameters::usual_step)
      fields.add_number(field.tag, std::min(*limit, uicc::highest_sqn >> aka_field::index_bits),
                        uicc::sqn_size);
  };
  add_limit(aka_field::largest_step, counters.largest_step());
  add_limit(aka_field::age_limit, counters.age_limit());
  if (counters.highest() == 0) return fields.bytes();

  std::vector<std::uint64_t> numbers = counters.numbers();
  if (numbers.size() != count) numbers.assign(count, counters.highest());
  TlvBuilder list;
  for (const std::uint64_t sqn : numbers)
    list.add_number(der::octet_string, sqn >> aka_field::index_bits, uicc::sqn_size);
  return fields.add(aka_field::first_numbers.tag, list.bytes()).bytes();
}

}  // namespace

void AkaWriter::add(const Path& application) {
  const ByteView aid = form_.file(application).attribute(uicc::attribute::aid);
  const bool is_for_aka =
      naa_of(aid) == Naa::usim || naa_of(aid) == Naa::isim ||
      form_.values.find(uicc::AkaParameters::value_name(application)) != nullptr;
  const auto credentials = uicc::credentials_of(form_, application, uicc::SecurityContext::umts);
  if (!is_for_aka || !credentials) return;
  services_.insert(service_for(*credentials));

  const uicc::SequenceNumbers counters(form_, application);
  const auto uses_left = uicc::AkaParameters::of(form_, application).authentications_left;
  const Bytes fields = join(tlv(common_field::body.tag, algorithm_fields(*credentials, uses_left)),
                            sqn_fields(counters, credentials->conceals_sqn));
  const std::optional<Path>& file = counters.file();
  const std::string place = file ? file->text() : counters.value();
  const auto [source, is_first] = sources_.emplace(std::pair(fields, place), to_bytes(aid));
  if (is_first) return elements_.add(element::aka_parameter, fields);
  TlvBuilder mapping;
  mapping.add_number(aka_field::mapping_options.tag,
                     aka_field::shares_limits | aka_field::shares_numbers);
  mapping.add(aka_field::mapping_source.tag, source->second);
  elements_.add(element::aka_parameter,
                tlv(common_field::body.tag, mapping.wrapped_in(aka_field::mapping.tag)));
}

}  // namespace softcard::euicc::package
