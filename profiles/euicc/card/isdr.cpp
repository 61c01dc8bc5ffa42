#include "profiles/euicc/card/isdr.hpp"

#include <utility>

#include "profiles/applications/card/iso_commands.hpp"
#include "profiles/euicc/card/functions/functions.hpp"

namespace softcard::euicc {
namespace {

struct Function {
  TlvTag tag;
  const char* name;
  Bytes (*handler)(const Call&);
};

// clang-format off
constexpr Function functions[] = {
  {tag::configured_addresses,   "GetEuiccConfiguredAddresses", get_configured_addresses},
  {tag::set_default_dp_address, "SetDefaultDpAddress",         set_default_dp_address},
  {tag::prepare_download,       "PrepareDownload",             prepare_download},
  {tag::euicc_challenge,        "GetEUICCChallenge",           get_euicc_challenge},
  {tag::euicc_info1,            "GetEUICCInfo1",               get_euicc_info1},
  {tag::euicc_info2,            "GetEUICCInfo2",               get_euicc_info2},
  {tag::list_notification,      "ListNotification",            list_notification},
  {tag::retrieve_notifications, "RetrieveNotificationsList",   retrieve_notifications_list},
  {tag::remove_notification,    "RemoveNotificationFromList",  remove_notification_from_list},
  {tag::authenticate_server,    "AuthenticateServer",          authenticate_server},
  {tag::cancel_session,         "CancelSession",               cancel_session},
  {tag::profiles_info,          "GetProfilesInfo",             get_profiles_info},
  {tag::enable_profile,         "EnableProfile",               enable_profile},
  {tag::disable_profile,        "DisableProfile",              disable_profile},
  {tag::delete_profile,         "DeleteProfile",               delete_profile},
  {tag::memory_reset,           "eUICCMemoryReset",            memory_reset},
  {tag::get_eid,                "GetEID",                      get_eid},
  {tag::set_nickname,           "SetNickname",                 set_nickname},
  {tag::get_rat,                "GetRAT",                      get_rat},
};
// clang-format on

TlvTag leading_tag(ByteView message) {
  return take_tag(message).value_or(0);
}

const Function* find_function(TlvTag tag) {
  const Function* found = std::ranges::find(functions, tag, &Function::tag);
  return found != std::end(functions) ? found : nullptr;
}

Response run_function(ByteView message, Chip chip) try {
  const TlvTag tag = leading_tag(message);
  if (starts_segment(tag)) return load_bound_profile_package(message, chip.memory, chip.session);
  const Function* function = find_function(tag);
  if (function == nullptr) return sw::referenced_data_not_found;
  const der::Element request = der::Element::parse(message);
  request.children();  // This refuses malformed content, even where no field is needed.
  return tlv(tag, function->handler({request, chip.memory, chip.session}));
} catch (const der::Malformed&) {
  chip.memory.undo_changes();
  return sw::incorrect_data;
} catch (const Error&) {
  // Only a raw value that was never checked can bring the card here.
  chip.memory.undo_changes();
  return sw::technical_problem;
}

class Isdr final : public applications::Application {
 public:
  explicit Isdr(std::function<Chip()> chip) : chip_(std::move(chip)) {}

  // 5.7.1. pySim asks for an FCP, but reads this FCI.
  Response select(const applications::Call& call) override {
    enum : TlvTag {
      fci = 0x6F,
      name = 0x84,
      proprietary = 0xA5,
      longest_block = 0x9F65,
      isdr_template = 0xE0,
      version = 0x82,
    };
    const std::uint8_t no_data = applications::select_without_data;
    if ((call.command.p2 & no_data) == no_data) return sw::ok;
    return der::wrap(fci, tlv(name, isdr_aid), tlv(proprietary, tlv(longest_block, Bytes{0xFF})),
                     tlv(isdr_template, tlv(version, sgp22_version)));
  }

  // The toolkit and the files stay within reach while the ISD-R has the basic channel.
  bool takes(const Command& command) const override { return command.ins == ins::store_data; }

  // 5.7.2. The block number 0 starts anew, since an LPA may have given up in the middle.
  Response process(const applications::Call& call) override {
    const Command& command = call.command;
    applications::Session::Chain chain = std::exchange(call.session.chain, {});
    if (command.cla != telecom::uicc_class) return sw::class_not_supported;
    if (command.p2 == 0) chain = {};
    if (command.p1 != more_blocks && command.p1 != last_block) return sw::incorrect_p1_p2;
    if (command.p2 != chain.blocks) return sw::incorrect_p1_p2;
    if (command.data.empty() || command.extended) return sw::wrong_length;
    append(chain.data, command.data);
    ++chain.blocks;
    if (command.p1 == last_block) return run_function(chain.data, chip_());
    call.session.chain = std::move(chain);
    return sw::ok;
  }

  std::string command_name(const Command& command,
                           const applications::Session& session) const override {
    const TlvTag tag = leading_tag(command.p2 == 0 ? command.data : session.chain.data);
    if (starts_segment(tag)) return "LoadBoundProfilePackage";
    const Function* function = find_function(tag);
    return function != nullptr ? function->name : "STORE DATA";
  }

  // A profile's keys come ciphered, under keys that neither side ever sends.
  Secrecy secrecy(const Command& /*command*/) const override { return {}; }

 private:
  std::function<Chip()> chip_;
};

}  // namespace

applications::Directory::Entry make_isdr(std::function<Chip()> chip) {
  return {
      .aid = isdr_aid, .label = "ISD-R", .application = std::make_shared<Isdr>(std::move(chip))};
}

}  // namespace softcard::euicc
