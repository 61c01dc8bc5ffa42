// Only the card knows where an id, a path or a short file id leads. So it rehearses a SELECT or a
// READ BINARY that names the file in the same way.
#include "driver/instruments/faults/command_file.hpp"

#include "card-core/bytes.hpp"
#include "card-core/instructions.hpp"
#include "profiles/applications/card/application_card.hpp"
#include "profiles/cardos/card/instructions.hpp"
#include "profiles/catalog/families.hpp"
#include "profiles/telecom/card/fcp.hpp"
#include "profiles/telecom/card/layout.hpp"
#include "profiles/uicc/card/addressing.hpp"

namespace softcard {
namespace {

constexpr std::uint8_t short_id_follows = 0x80;

class FileFinder {
 public:
  FileFinder(LocalCard& card, const Command& command)
      : card_(card), command_(command), command_set_(family_of(card.memory()).command_set) {}

  std::optional<Path> find() const {
    if (command_set_.command_name(command_).empty()) return std::nullopt;
    switch (command_.ins) {
      case ins::select: return selected_by(command_);
      case ins::read_binary:
      case ins::update_binary: return by_short_id_in_p1();
      case ins::read_record:
      case ins::update_record:
      case ins::append_record:
      case ins::search_record:
      case cardos::ins::decrease: return by_short_id(uicc::short_id_in_p2(command_));
      // A UICC has its short file id in P1, and CardOS in P2.
      case ins::increase:
        if (uicc::has_short_id_in_p1(command_)) return by_short_id_in_p1();
        return by_short_id(uicc::short_id_in_p2(command_));
      case ins::retrieve_data:
      case ins::set_data: return by_short_id(command_.p2 & uicc::short_id_bits);
      case ins::put_data: return current();
      case ins::activate_file:
      case ins::deactivate_file:
      case ins::terminate_ef:
      case ins::delete_file:
        if (command_.data.empty()) return current();
        return by_ids(command_.p1, command_.data);
      case ins::terminate_df:
        if (command_.data.empty()) return card_.active_memory().nearest_directory(current());
        return by_ids(command_.p1, command_.data);
      case ins::resize_file: return by_fcp();
      default: return std::nullopt;
    }
  }

 private:
  /// Only the classes of ISO 7816-4 have channels and short file ids.
  bool has_iso_class() const { return command_set_.cla == 0 && command_.cla != telecom::gsm_class; }

  /// Gives the class of a plain SELECT on the command's channel.
  std::uint8_t plain_class() const {
    constexpr std::uint8_t further_channels = 0x40;
    if (!has_iso_class()) return command_set_.cla != 0 ? command_set_.cla : command_.cla;
    const std::uint8_t channel_bits = (command_.cla & further_channels) != 0 ? 0x4F : 0x03;
    return command_.cla & channel_bits;
  }

  Path current() const { return card_.current_file(command_.cla); }

  std::optional<Path> selected_by(const Command& select) const {
    LocalCard::Rehearsal outcome = card_.rehearse(select);
    if (outcome.status.is_error()) return std::nullopt;
    return std::move(outcome.current);
  }

  std::optional<Path> by_ids(std::uint8_t p1, ByteView ids) const {
    const std::uint8_t p2 = has_iso_class() ? command_set_.select_p2 : 0;
    return selected_by({.cla = plain_class(), .ins = ins::select, .p1 = p1, .p2 = p2, .data = ids});
  }

  std::optional<Path> by_fcp() const {
    const std::optional<FileId> id = telecom::Fcp(command_.data).id();
    if (!id) return std::nullopt;
    return by_ids(uicc::by::id, from_number(*id, sizeof(FileId)));
  }

  std::optional<Path> by_short_id(unsigned short_id) const {
    if (short_id == 0 || !has_iso_class()) return current();
    return read_by(low_byte(short_id_follows | short_id));
  }

  std::optional<Path> by_short_id_in_p1() const {
    if (!uicc::has_short_id_in_p1(command_) || !has_iso_class()) return current();
    return read_by(command_.p1);
  }

  /// A short file id selects its file even if the card then refuses to read it.
  std::optional<Path> read_by(std::uint8_t p1) const {
    LocalCard::Rehearsal outcome =
        card_.rehearse({.cla = plain_class(), .ins = ins::read_binary, .p1 = p1, .le = 1});
    if (outcome.status == sw::file_not_found || outcome.status == sw::incorrect_p1_p2)
      return std::nullopt;
    return std::move(outcome.current);
  }

  LocalCard& card_;
  const Command& command_;
  const CommandSet& command_set_;
};

}  // namespace

std::optional<Path> file_of_command(LocalCard& card, ByteView apdu) {
  const std::optional<Command> command = Command::parse(apdu);
  if (!command) return std::nullopt;
  const applications::ApplicationCard* with_applications = applications::as_application_card(card);
  if (with_applications != nullptr && with_applications->facts_of(*command)) return std::nullopt;
  return FileFinder(card, *command).find();
}

}  // namespace softcard
