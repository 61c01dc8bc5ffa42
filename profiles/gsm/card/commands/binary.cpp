#include "profiles/gsm/card/commands/commands.hpp"

namespace softcard::gsm {
namespace {

Refusal check_range(const Call& call, std::size_t length) {
  const std::size_t size = call.ef().content.size();
  const std::size_t offset = call.command.p1p2();
  if (offset >= size) return sw::wrong_parameters;
  if (length > size - offset) return sw::wrong_length.with(size - offset);
  return std::nullopt;
}

// A key is written whole. Changing a byte at a time, and watching SRES, would give it away.
Response write_key(const Call& call, const std::string& key) {
  const ByteView data = call.command.data;
  const std::size_t size = call.ef().content.size();
  if (call.command.p1p2() != 0) return sw::wrong_parameters;
  if (data.size() != size || size < key_size) return sw::wrong_length.with(size);
  // An OPc comes after a byte that says so: 00 would announce an OP, which the card cannot take.
  if (size > key_size && data[0] != 1) return sw::technical_problem;
  call.memory.values.put(key, to_bytes(data.last(key_size)));
  return sw::ok;
}

}  // namespace

// 8.3
Response read_binary(const Call& call) {
  const std::size_t length = call.command.le.value_or(0);
  if (const Refusal refusal = check_range(call, length)) return *refusal;
  return to_bytes(ByteView(call.ef().content).subspan(call.command.p1p2(), length));
}

// 8.4
Response update_binary(const Call& call) {
  if (const ByteView key = call.ef().attribute(attribute::key); !key.empty()) {
    return write_key(call, to_text(key));
  }
  if (call.ef_path() == path::iccid && !call.tolerates("EF ICCID is never updated"))
    return sw::access_denied;
  if (const Refusal refusal = check_range(call, call.command.data.size())) return *refusal;
  call.edit_ef().write(call.command.p1p2(), call.command.data);
  return sw::ok;
}

}  // namespace softcard::gsm
