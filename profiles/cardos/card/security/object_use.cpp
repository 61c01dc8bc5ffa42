#include "profiles/cardos/card/security/object_use.hpp"

#include <utility>

namespace softcard::cardos {
namespace {

bool allows(const Object& object, const AlgorithmInfo& info, Usage usage) {
  const auto wanted = static_cast<unsigned>(usage);
  if (info.purpose == Purpose::hash) return true;
  return info.components > 1 ? object.usages() == wanted : (object.usages() & wanted) != 0;
}

bool every_df_permits_death(const Call& call) {
  for (Path path = call.df_path();; path = path.parent()) {
    if ((flags_of(call.memory.file(path)) & flag::death_enabled) == 0) return false;
    if (path.is_root()) return true;
  }
}

}  // namespace

Result<Key> key_of(const Call& call, const Found& found, std::initializer_list<Purpose> purposes,
                   Usage usage) {
  const Object& first = found.object;
  const AlgorithmInfo* info = info_of(first.algorithm);
  if (info == nullptr || std::ranges::find(purposes, info->purpose) == purposes.end() ||
      !allows(first, *info, usage)) {
    return sw::invalid_object;
  }
  if (info->has_five_parts() && !call.has(Feature::rsa_in_five_parts)) return sw::invalid_object;
  if (info->components == 4 && !call.has(Feature::dsa)) return sw::unsupported;
  if (!first.usable()) return sw::object_blocked;

  Key key{.algorithm = first.algorithm, .leading_zeroes = call.has(Feature::leading_zeroes)};
  for (Address address = first.address; address.component < info->components; ++address.component) {
    const std::optional<Object> part = object_in(call.memory.file(found.directory), address);
    if (!part || part->component_follows() != (address.component + 1U < info->components))
      return sw::invalid_object;
    key.components.push_back(part->data);
  }
  const Refusal refusal = check_format(key);
  return refusal ? Result<Key>(*refusal) : key;
}

StatusWord attempt(const Call& call, Found& found, const std::function<bool()>& matches) {
  refresh(call, found);
  Object& object = found.object;
  if (object.max_tries() == 0) return matches() ? sw::ok : sw::authentication_failed;

  const std::uint8_t before = object.tries_left();
  object.set_tries_left(before - 1);
  store(call, found);
  if (object.counts_before_test() && !call.commit_so_far()) return sw::eeprom_error;
  call.memory.secret_was_tried = true;
  if (matches()) {
    object.set_tries_left(object.refills_tries() ? object.max_tries() : before);
    store(call, found);
    return sw::ok;
  }
  if (object.out_of_tries() && object.terminate_bit() && object.algorithm != Algorithm::pin &&
      call.has(Feature::terminate_bit)) {
    File& directory = call.memory.files.edit(found.directory);
    set_flags(directory, flags_of(directory) | flag::terminated);
  }
  return sw::authentication_failed;
}

void count_use(const Call& call, Found& found) {
  refresh(call, found);
  Object& object = found.object;
  if (object.uses_left == Object::unlimited || object.uses_left == 0) return;
  --object.uses_left;
  store(call, found);
  if (object.uses_left == 0 && object.death_bit() && call.has(Feature::use_counter) &&
      every_df_permits_death(call)) {
    store_phase(call.memory, Phase::death);
  }
}

StatusWord run_test(const Call& call, Found& test, const std::function<bool()>& matches,
                    bool counts_as_use) {
  const StatusWord status = attempt(call, test, matches);
  if (status == sw::eeprom_error) return status;
  if (counts_as_use && (status == sw::ok || !call.has(Feature::use_counter))) count_use(call, test);
  if (status == sw::ok) {
    call.channel.security.grant(call.memory, test);
  } else if (!test.object.usable()) {
    for (auto& [number, channel] : call.session.channels) {
      if (test.directory.contains(channel.security.directory()))
        channel.security.withdraw(call.memory, test);
    }
  } else if (!test.object.keeps_right_on_failure()) {
    call.channel.security.withdraw(call.memory, test);
  }
  return status;
}

void refresh(const Call& call, Found& found) {
  found.object =
      object_in(call.memory.file(found.directory), found.object.address).value_or(found.object);
}

void store(const Call& call, const Found& found) {
  put_object(call.memory.files.edit(found.directory), found.object);
}

Result<Bytes> take_random(Bytes& random, const Object& object) {
  Bytes taken = std::exchange(random, {});
  if (taken.empty() || taken.size() < object.min_length) return sw::no_random_number;
  return taken;
}

}  // namespace softcard::cardos
