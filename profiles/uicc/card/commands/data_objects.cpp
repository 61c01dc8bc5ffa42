// The commands on BER-TLV files (11.3).
#include "card-core/data_objects.hpp"

#include <utility>

#include "card-core/tlv.hpp"
#include "profiles/uicc/card/addressing.hpp"
#include "profiles/uicc/card/commands/commands.hpp"

namespace softcard::uicc {
namespace {

enum class Block { first, next, again };

constexpr std::uint8_t tag_list = 0x5C;

// Table 11.35
std::optional<Block> block_of(const Command& command) {
  if (command.p1 != 0) return std::nullopt;
  if ((command.p2 & 0xE0) == 0x80) return Block::first;
  if (command.p2 == 0x00) return Block::next;
  return command.p2 == 0x40 ? std::optional(Block::again) : std::nullopt;
}

/// Where the other channels' tag pointers are in this file.
std::vector<const Transfer*> other_transfers(const Call& call) {
  std::vector<const Transfer*> transfers;
  for (const Channel* other : call.other_channels()) {
    if (other->transfer && other->selection.ef == call.selection.ef)
      transfers.push_back(&*other->transfer);
  }
  return transfers;
}

bool is_allocated(const Transfer* transfer) {
  return transfer->writes && !transfer->is_complete();
}

Bytes list_of_tags(const Call& call) {
  Bytes tags;
  for (const DataObjects::Object& object : DataObjects(call.ef().content)) append(tags, object.tag);
  for (const Transfer* other : other_transfers(call)) {
    if (is_allocated(other)) append(tags, other->tag);
  }
  return tlv(tag_list, tags);
}

StatusWord status_after(const Transfer& transfer) {
  if (transfer.is_complete()) return sw::ok;
  return transfer.writes ? sw::more_expected : sw::more_available;
}

Response retrieve_first(const Call& call) {
  constexpr std::size_t block_size = 255;
  const ByteView tag = call.command.data;
  if (tag.empty()) return sw::wrong_length;
  Bytes object;
  if (tag.size() == 1 && tag[0] == tag_list) {
    object = list_of_tags(call);
  } else {
    const auto head = ObjectHead::parse(tag);
    if (!head || head->length) return sw::wrong_data;
    for (const Transfer* other : other_transfers(call)) {
      if (other->writes && std::ranges::equal(other->tag, tag)) return sw::not_now;
    }
    object = to_bytes(DataObjects(call.ef().content).find(tag).value_or(ByteView()));
    if (object.empty()) return sw::not_found;
  }
  const std::size_t end = std::min(object.size(), block_size);
  const Transfer& transfer = call.channel.transfer.emplace(
      Transfer{.tag = to_bytes(tag), .object = object, .size = object.size(), .block_end = end});
  call.card.waiting_status = status_after(transfer);
  return call.announce(to_bytes(ByteView(object).first(end)));
}

/// An object is in the file only while it is whole, so a transfer that is given up leaves nothing.
Response store(const Call& call, Transfer transfer) {
  Bytes content = DataObjects(call.ef().content).without(transfer.tag);
  std::size_t needed = content.size() + transfer.size;
  for (const Transfer* other : other_transfers(call))
    needed += is_allocated(other) ? other->size : 0;
  if (needed > call.ef().content.size()) return sw::no_room;
  if (transfer.is_complete()) append(content, transfer.object);
  content.resize(call.ef().content.size(), gsm::erased);
  if (content != call.ef().content) call.edit_ef().content = std::move(content);
  return status_after(call.channel.transfer.emplace(std::move(transfer)));
}

/// A tag without a length deletes its object.
Response set_first(const Call& call) {
  const ByteView data = call.command.data;
  const auto head = ObjectHead::parse(data);
  if (!head) return sw::wrong_data;
  for (const Transfer* other : other_transfers(call)) {
    if (std::ranges::equal(other->tag, head->tag)) return sw::not_now;
  }
  Transfer transfer{.tag = to_bytes(head->tag), .writes = true};
  if (head->length) {
    transfer.object = to_bytes(data);
    transfer.size = head->size + *head->length;
    transfer.block_end = data.size();
  }
  return transfer.block_end > transfer.size ? sw::wrong_length : store(call, std::move(transfer));
}

}  // namespace

// 11.3.1
Response retrieve_data(const Call& call) {
  const std::optional<Block> block = block_of(call.command);
  if (!block) return sw::wrong_p1_p2;
  if (const Refusal refusal =
          prepare_ef(call, call.command.p2 & 0x1F, gsm::Needs::objects, gsm::Action::read))
    return *refusal;
  if (block == Block::first) return retrieve_first(call);
  if (!call.command.data.empty()) return sw::wrong_length;
  std::optional<Transfer>& transfer = call.channel.transfer;
  if (!transfer || transfer->writes || (block == Block::next && transfer->is_complete()))
    return sw::wrong_p1_p2;
  if (block == Block::next) {
    const std::size_t wanted = call.command.le.value_or(256);
    const std::size_t left = transfer->size - transfer->block_end;
    if (wanted > left) return sw::wrong_le.with(left);
    transfer->block_start = std::exchange(transfer->block_end, transfer->block_end + wanted);
  }
  const ByteView piece =
      ByteView(transfer->object).first(transfer->block_end).subspan(transfer->block_start);
  return exactly(call.command, to_bytes(piece), status_after(*transfer));
}

// 11.3.2
Response set_data(const Call& call) {
  const ByteView data = call.command.data;
  const std::optional<Block> block = block_of(call.command);
  if (!block) return sw::wrong_p1_p2;
  if (data.empty()) return sw::wrong_length;
  if (const Refusal refusal =
          prepare_ef(call, call.command.p2 & 0x1F, gsm::Needs::objects, gsm::Action::update))
    return *refusal;
  if (block == Block::first) return set_first(call);
  if (!call.channel.transfer || !call.channel.transfer->writes) return sw::wrong_p1_p2;
  Transfer transfer = *call.channel.transfer;
  if (block == Block::next ? transfer.is_complete() : transfer.block_start == 0)
    return sw::wrong_p1_p2;
  if (block == Block::again && data.size() != transfer.block_end - transfer.block_start)
    return sw::not_now;
  if (block == Block::next) transfer.block_start = transfer.block_end;
  transfer.block_end = transfer.block_start + data.size();
  if (transfer.block_end > transfer.size) return sw::wrong_length;
  transfer.object.resize(transfer.block_start);
  append(transfer.object, data);
  return store(call, std::move(transfer));
}

}  // namespace softcard::uicc
