#include "profiles/euicc/card/functions/es8.hpp"

#include "profiles/euicc/card/admission.hpp"
#include "profiles/euicc/card/functions/functions.hpp"
#include "profiles/euicc/card/identity.hpp"
#include "profiles/euicc/card/layout.hpp"
#include "profiles/euicc/card/notifications.hpp"
#include "profiles/euicc/card/package/package.hpp"

namespace softcard::euicc {
namespace {

Outcome failure_of(std::optional<InstallError> reason) {
  if (!reason) return std::nullopt;
  return InstallFailure{*reason};
}

/// Codes the EUICCResponse of the profile package's specification, which has one status here.
Bytes package_response(unsigned status, std::optional<unsigned> element = std::nullopt) {
  const Bytes element_status = der::wrap(der::sequence, der::number(der::field(0), status),
                                         element ? der::number(der::field(1), *element) : Bytes());
  const Bytes aborted = status != 0 ? tlv(der::field(1), {}) : Bytes();
  return der::wrap(der::sequence, tlv(der::group(0), element_status), aborted);
}

InstallFailure failure_in_package(const package::Failure& failure) {
  constexpr int not_enough_memory = 4;
  return {.reason = failure.status == not_enough_memory ? InstallError::insufficient_memory
                                                        : InstallError::element_processing_error,
          .package_response = package_response(failure.status, failure.element)};
}

Bytes final_result(const Loading& loading, const Outcome& outcome) {
  if (!outcome) {
    return der::wrap(der::group(0), tlv(tag::isdp_aid, loading.profile.aid()),
                     tlv(der::octet_string, package_response(0)));
  }
  TlvBuilder error;
  error.add_coded(result_code(der::field(0), loading.command));
  error.add_coded(result_code(der::field(1), outcome->reason));
  error.add_unless_empty(der::field(2), outcome->package_response);
  return error.wrapped_in(der::group(1));
}

}  // namespace

// 5.5.1
Outcome initialise_secure_channel(const der::Element& request, const Memory& chip,
                                  Transaction& transaction) {
  constexpr std::size_t longest_host_id = 16;
  const Binding& binding = transaction.binding.value();
  const der::Element operation = request.at(der::field(2));
  const der::Element id = request.at(tag::transaction_id);
  const der::Element control = request.at(der::group(6));
  const der::Element server_point = request.at(tag::one_time_key);
  const Bytes signed_data = join(operation.coded, id.coded, control.coded, server_point.coded,
                                 tlv(tag::one_time_key, binding.one_time_key.public_point()));
  if (!binding.dp_key.verifies(signed_data, request.at(tag::signature).value))
    return failure_of(InstallError::invalid_signature);
  if (!std::ranges::equal(id.value, transaction.id))
    return failure_of(InstallError::invalid_transaction_id);
  if (operation.number() != install_bound_profile_package)
    return failure_of(InstallError::unsupported_remote_operation);
  if (control.at(der::field(0)).bytes(1)[0] != aes_key_type ||
      control.at(der::field(1)).bytes(1)[0] != session_key_size)
    return failure_of(InstallError::unsupported_crt_values);
  const auto server_key = EcKey::from_public(binding.one_time_key.curve(), server_point.value);
  if (!server_key) return failure_of(InstallError::incorrect_input_values);

  const Bytes secret = binding.one_time_key.agree_with(*server_key);
  const Bytes host_id = control.at(der::field(4)).bytes(1, longest_host_id);
  transaction.loading.value().protection =
      Protection(SessionKeys::derive(secret, host_id, chip.value(value::eid)));
  return std::nullopt;
}

// 5.5.2
Outcome configure_isdp(const Memory& chip, Loading& loading) {
  constexpr std::size_t most_proprietary_data = 128;
  const der::Element request = der::Element::parse(loading.plain, tag::configure_isdp);
  if (const auto data = request.find(tag::dp_proprietary_data))
    loading.profile.dp_proprietary_data = to_bytes(data->coded);
  if (loading.profile.dp_proprietary_data.size() > most_proprietary_data)
    return failure_of(InstallError::incorrect_input_values);
  if (!free_part(chip)) return failure_of(InstallError::insufficient_memory);
  return std::nullopt;
}

// 5.5.3
Outcome store_metadata(const Memory& chip, Loading& loading) {
  loading.profile.metadata =
      Metadata::decode(der::Element::parse(loading.plain, tag::store_metadata));
  return failure_of(check_metadata(chip, loading.profile.metadata));
}

// 5.5.4
Outcome replace_session_keys(Loading& loading) {
  const der::Element request = der::Element::parse(loading.plain, tag::replace_session_keys);
  loading.protection = Protection(SessionKeys::decode(request));
  return std::nullopt;
}

// 5.5.5. The card may have got other profiles since the metadata came, so that is checked again.
Outcome load_profile_elements(Memory& chip, Loading& loading) try {
  Profile& profile = loading.profile;
  const Memory content = package::unpack(loading.plain);
  if (const auto reason = check_metadata(chip, profile.metadata)) return failure_of(reason);
  if (const auto reason = check_content(chip, profile.metadata, content)) return failure_of(reason);
  profile.part = free_part(chip).value();
  install(chip, profile, content);
  return std::nullopt;
} catch (const package::Failure& failure) {
  return failure_in_package(failure);
}

Bytes conclude_installation(Memory& chip, const Transaction& transaction, const Outcome& outcome) {
  const Loading& loading = transaction.loading.value();
  NotificationMetadata metadata{.number = take_notification_number(chip),
                                .event = event::install,
                                .address = transaction.server_address};
  if (!loading.profile.metadata.iccid.empty()) metadata.iccid = loading.profile.metadata.iccid;
  const Bytes data = der::wrap(
      tag::installation_result_data, tlv(tag::transaction_id, transaction.id), metadata.encode(),
      tlv(der::oid, transaction.server_oid), tlv(der::group(2), final_result(loading, outcome)));
  Bytes result = der::wrap(tag::installation_result, data, identity_in(chip).euicc.sign(data));
  add_notification(chip, result);
  if (!outcome) notify(chip, loading.profile, event::install);
  return result;
}

}  // namespace softcard::euicc
