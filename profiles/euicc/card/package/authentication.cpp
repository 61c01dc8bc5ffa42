#include "profiles/euicc/card/package/authentication.hpp"

#include <fmt/format.h>

#include "card-core/bytes.hpp"
#include "profiles/euicc/card/package/elements.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/card/sequence_numbers.hpp"

namespace softcard::euicc::package {
namespace {

using uicc::AkaParameters;

constexpr std::size_t sqn_count = std::size_t{1} << aka_field::index_bits;

ByteView key_of_size(const Fields& fields, Field field, std::size_t size) {
  field.least = field.most = size;
  return fields.get(field);
}

crypto::MilenageConstants milenage_constants_in(const Fields& fields) {
  const Bytes usual = uicc::encode_constants({});
  const std::size_t count = aka_field::rotations.most;
  const ByteView rotations =
      fields.find(aka_field::rotations).value_or(ByteView(usual).first(count));
  const ByteView blocks =
      fields.find(aka_field::constants).value_or(ByteView(usual).subspan(count));
  if (std::ranges::max(rotations) >= 8 * telecom::key_size)
    fail(Status::bad_values, "a rotation of Milenage has 0 to 127 bits");
  return uicc::decode_constants(join(rotations, blocks));
}

AkaParameters algorithm_in(const Fields& fields) {
  using telecom::key_size;
  const unsigned algorithm = fields.number(aka_field::algorithm);
  const std::uint8_t options = fields.get(aka_field::options).front();
  const std::size_t res_size = std::size_t{4} << (options & 7);
  AkaParameters parameters;
  if (algorithm == aka_field::milenage) {
    parameters.own_keys = {"milenage", to_bytes(key_of_size(fields, aka_field::key, key_size)),
                           to_bytes(key_of_size(fields, aka_field::opc, key_size))};
    parameters.constants = milenage_constants_in(fields);
  } else if (algorithm == aka_field::tuak) {
    parameters.own_keys = {"tuak", to_bytes(fields.get(aka_field::key)),
                           to_bytes(key_of_size(fields, aka_field::opc, crypto::topc_size))};
    parameters.tuak = {.mac_size = std::size_t{8} << (options >> aka_field::mac_shift & 7),
                       .res_size = res_size,
                       .ck_ik_size = std::size_t{16} << (options >> aka_field::ck_ik_shift & 1),
                       .iterations = fields.number_or(aka_field::iterations, 1)};
  } else if (algorithm == aka_field::test_algorithm) {
    parameters.own_keys = {"xor", to_bytes(key_of_size(fields, aka_field::key, key_size)),
                           padded(fields.get(aka_field::opc), key_size, 0)};
    parameters.xor_res_size = res_size;
    parameters.xor_checks_sqn = false;
  } else {
    fail(Status::feature_not_supported, fmt::format("the card lacks the algorithm {}", algorithm));
  }
  if (!parameters.has_valid_sizes() || parameters.tuak.iterations > 0xFF)
    fail(Status::bad_values,
         "its algorithm does not take this key, these algorithmOptions or this numberOfKeccak");
  const std::optional<ByteView> most_uses = fields.find(aka_field::most_uses);
  if (most_uses && algorithm != aka_field::test_algorithm)
    parameters.authentications_left = to_number(*most_uses);
  return parameters;
}

void take_sqn_options(AkaParameters& parameters, const Fields& element) {
  const std::optional<ByteView> given = element.find(aka_field::sqn_options);
  const unsigned options = given ? given->front() : unsigned{aka_field::no_wrap_around};
  const auto limit = [&](const Field& field, unsigned off) -> std::optional<std::uint64_t> {
    if ((options & off) != 0) return std::nullopt;
    const std::optional<ByteView> value = element.find(field);
    return value ? to_number(*value) : AkaParameters::usual_step;
  };
  parameters.conceals_sqn = (options & aka_field::no_ak) == 0;
  parameters.largest_step = limit(aka_field::largest_step, aka_field::no_step_check);
  parameters.age_limit = limit(aka_field::age_limit, aka_field::no_age_check);
}

// The package's numbers lack the index, and the card's have room for it.
Bytes first_numbers_in(const Fields& element) {
  constexpr Field number{der::octet_string, "a number in sqnInit", uicc::sqn_size, uicc::sqn_size};
  if (!element.find(aka_field::first_numbers)) return Bytes(sqn_count * uicc::sqn_size);
  const Fields list = element.inside(aka_field::first_numbers);
  if (list.size() != sqn_count) fail(Status::bad_values, "sqnInit does not have 32 numbers");
  Bytes numbers;
  for (const Tlv& item : list) {
    const std::uint64_t sqn = to_number(number.checked(item.value)) << aka_field::index_bits;
    if (sqn > uicc::highest_sqn)
      fail(Status::bad_values, "a number in sqnInit has more than 43 bits");
    append(numbers, from_number(sqn, uicc::sqn_size));
  }
  return numbers;
}

bool are_same_keys(const telecom::Keys& one, const telecom::Keys& other) {
  return one.algorithm == other.algorithm && one.ki == other.ki && one.opc == other.opc;
}

}  // namespace

void Authentication::add(const Fields& element, const FileSystem& files) {
  const Path application = files.latest_application(Naa::none);
  if (entries_.contains(application))
    fail(Status::bad_values, application.text() + " has had an akaParameter already");
  const Fields choice = element.inside(common_field::body);
  Entry entry;
  unsigned shared = 0;
  if (choice.find(aka_field::mapping)) {
    const Fields mapping = choice.inside(aka_field::mapping);
    const Path source = files.application_named(mapping.get(aka_field::mapping_source));
    if (!entries_.contains(source))
      fail(Status::bad_values, "its mappingSource " + source.text() + " has no akaParameter");
    entry = entries_.at(source);
    shared = mapping.get(aka_field::mapping_options).front();
  } else {
    entry.parameters = algorithm_in(choice.inside(aka_field::parameters));
  }
  if ((shared & (aka_field::shares_limits | aka_field::shares_numbers)) == 0) {
    // The test algorithm ignores the options.
    if (entry.parameters.xor_checks_sqn) take_sqn_options(entry.parameters, element);
    entry.numbers = first_numbers_in(element);
  }
  if ((shared & aka_field::shares_numbers) == 0) entry.counters_of = application;
  entries_[application] = std::move(entry);
}

void Authentication::finish(Memory& memory, const FileSystem& files) const {
  const Bytes no_key(telecom::key_size);
  telecom::Keys settings{"milenage", no_key, no_key};
  Entry of_card{.numbers = Bytes(sqn_count * uicc::sqn_size)};
  if (entries_.contains(uicc::path::usim)) of_card = entries_.at(uicc::path::usim);
  if (of_card.parameters.own_keys && !of_card.parameters.is_for_tuak())
    settings = *of_card.parameters.own_keys;
  memory.values.put(telecom::value::algorithm, to_bytes(settings.algorithm));
  memory.values.put(telecom::value::ki, settings.ki);
  memory.values.put(telecom::value::opc, settings.opc);
  memory.values.put(uicc::SequenceNumbers::value_name, of_card.numbers);

  for (const Path& application : files.applications()) {
    if (!entries_.contains(application))
      AkaParameters{.can_authenticate = false}.store(memory, application);
  }
  for (const auto& [application, entry] : entries_) {
    AkaParameters parameters = entry.parameters;
    if (are_same_keys(parameters.keys(memory), settings)) parameters.own_keys.reset();
    if (entry.counters_of != of_card.counters_of) {
      parameters.counters_of = entry.counters_of.id();
      memory.values.put(uicc::SequenceNumbers::value_name_of(entry.counters_of.id()),
                        entry.numbers);
    }
    parameters.store(memory, application);
  }
}

}  // namespace softcard::euicc::package
