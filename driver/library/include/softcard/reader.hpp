// Cards in a real PC/SC reader, for a test to steer. Failures are thrown as softcard::Error, and as
// softcard::UsageError if the request itself was wrong.
#pragma once

#include <chrono>
#include <concepts>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "softcard/bytes.hpp"
#include "softcard/error.hpp"
#include "softcard/results.hpp"

#ifndef SOFTCARD_PROGRAM
#define SOFTCARD_PROGRAM "softcard"
#endif

namespace softcard {

/// Values by name, as `--set` takes them, such as {{"imsi", "001010000000042"}}.
using Settings = std::map<std::string, std::string>;

class InstalledProfile;
class ServedFunctions;

/// What an eSIM profile is to be, beyond what its source says. An empty text changes nothing.
struct ProfileOptions {
  Settings settings = Settings();  // These are the profile's, such as its "iccid".
  std::string name = std::string();
  std::string provider = std::string();
  std::string profile_class = std::string();  // This is operational, test or provisioning.
  std::string rules = std::string();  // This is no_disabling, no_deleting, or both with a comma.
};

struct DownloadOptions {
  bool enable = false;
  ProfileOptions profile = ProfileOptions();
};

struct OfferOptions {
  std::optional<std::string> confirmation_code = std::nullopt;
  std::optional<std::string> matching_id = std::nullopt;  // It is random unless one is given.
  ProfileOptions profile = ProfileOptions();
};

/// A handle for a profile that a Reader's SM-DP+ offers, until it is withdrawn or the reader ends.
class Offer {
 public:
  const std::string& activation_code() const { return activation_code_; }
  const std::string& address() const { return address_; }
  const std::string& iccid() const { return iccid_; }

  /// Gives what was downloaded and notified. It first waits until there are `count` events.
  std::vector<OfferEvent> events(unsigned count = 0, unsigned seconds = 10) const;

  void withdraw() const;

 private:
  friend class Reader;

  Offer() = default;

  std::string control_socket_;
  std::size_t id_ = 0;
  std::string activation_code_;
  std::string address_;
  std::string iccid_;
};

/// A handle for a card in a Reader. The card lasts until it is discarded or the reader ends, and
/// can be looked at and changed while it is out too.
class RunningCard {
 public:
  /// A function from a command to its answer, which is data and a status word.
  using Handler = std::function<Bytes(const Bytes& command)>;

  /// Gives the name under which PC/SC clients see its slot.
  const std::string& reader() const { return reader_; }
  unsigned slot() const { return slot_; }

  /// Gives the address of its modem, or no text for a card in the reader.
  const std::string& port() const { return port_; }

  /// Changes settings, in one write between two commands. The client's session goes on.
  void set(const Settings& settings) const;

  /// Applies the text of a description that has no template, and then the settings, in one write.
  /// It is a template so that braces, as in set({{"spn", "Test"}}), never make a text.
  template <std::convertible_to<std::string_view> Text>
  void set(const Text& description, const Settings& settings = {}) const {
    set_text(description, settings);
  }

  /// Applies such a description from a file.
  void set_from(const std::filesystem::path& description) const;

  /// A message arrives. Gives the numbers of its records.
  std::vector<std::size_t> sms(const std::string& from, const std::string& text,
                               const std::string& time = "") const;

  /// Gives what was sent through its modem. It first waits until `count` messages are whole.
  std::vector<SentMessage> outbox(unsigned count = 0, unsigned seconds = 10) const;
  void clear_outbox() const;

  /// These return once the modem has lost its network, or has looked for it again.
  void network_off() const;
  void network_on() const;

  /// Lets one more message fail, with this number of +CMS ERROR.
  void fail_send(unsigned cause) const;

  /// Gives the network's answer to a code such as "*100#", or to a reply such as "*100#/1".
  void answer_ussd(const std::string& code, const std::string& text) const;

  /// A secured packet arrives, given in hex. Gives the proof of receipt in hex, which may be empty.
  std::string ota(const std::string& packet) const;

  /// The card announces a proactive command, given as a step such as "display: Hello".
  void proactive(const std::string& step) const;

  /// Waits for the terminal's response to it.
  TerminalResponse terminal_response(unsigned seconds = 10) const;

  /// Starts a fault such as "status=6F00,on=A0B0". Its count starts now.
  void fault(const std::string& spec) const;
  void clear_faults() const;

  /// Gives the faults that can still strike, as they were written.
  std::vector<std::string> faults() const;

  /// Lets the handler answer for the application with this AID, on a thread of its own. It also
  /// gets the SELECT. If it throws, gives no status word or passes the time limit, the card says
  /// 6F00 and the test fails. The limit is half of the reader's timeout unless one is given.
  void serve(const std::string& aid, Handler handler,
             std::optional<std::chrono::milliseconds> time_limit = std::nullopt) const;
  void serve(const Bytes& aid, Handler handler,
             std::optional<std::chrono::milliseconds> time_limit = std::nullopt) const;

  /// Gives the failures of its handlers so far, which then do not fail the test.
  std::vector<std::string> take_failures() const;

  /// Installs a profile on an eUICC, with real APDUs, and gives its ICCID. The profile is a UICC's
  /// template, description or image, or a package.
  std::string download(const std::string& profile, const DownloadOptions& options = {}) const;

  std::vector<CardState::Profile> profiles() const { return show().profiles; }

  /// Gives a handle for one of an eUICC's profiles, which need not be enabled.
  InstalledProfile profile(const std::string& iccid) const;

  /// Queues an entry on the PIN pad: digits, "cancel" or "timeout".
  void type(const std::string& entry) const;

  CardState show(bool show_secrets = false) const;

  /// Gives one file, by a name or a path such as "IMSI" or "7F20/6F07".
  CardState::File show_file(const std::string& file, bool show_secrets = false) const;

  /// Gives the exchanges since the trace was last cleared, as far as the card keeps them.
  std::vector<TraceEntry> trace(bool show_secrets = false) const;
  void clear_trace() const;

  /// Gives the card as `softcard export` prints it.
  std::string description(bool show_secrets = false) const;

  /// Lists what differs from that card, an image, a template or a description, to this one.
  std::vector<CardDifference> diff(const std::string& card) const;

  void save(const std::filesystem::path& image, bool overwrite = false) const;

  /// Overwrites this card, and its image, with a copy of that one. Clients see a swap.
  void restore(const std::string& card) const;

  /// These return once PC/SC clients see the result.
  void eject() const;
  void insert();

  /// Takes it out for good, and lets go of its image.
  void discard() const;

 private:
  friend class Reader;
  struct Request;

  RunningCard(std::string control_socket, unsigned id, std::shared_ptr<ServedFunctions> functions)
      : control_socket_(std::move(control_socket)), id_(id), functions_(std::move(functions)) {}

  void set_text(std::string_view description, const Settings& settings) const;

  std::string control_socket_;
  unsigned id_;
  std::shared_ptr<ServedFunctions> functions_;
  unsigned slot_ = 0;
  std::string reader_;
  std::string port_;
  std::optional<std::string> profile_;  // Only an InstalledProfile has one.
};

/// These do to one profile of an eUICC what they would do to a card.
class InstalledProfile : private RunningCard {
 public:
  using RunningCard::description;
  using RunningCard::set;
  using RunningCard::set_from;
  using RunningCard::show;
  using RunningCard::show_file;

 private:
  friend class RunningCard;

  explicit InstalledProfile(RunningCard card) : RunningCard(std::move(card)) {}
};

struct ModemOptions {
  bool network = false;
  bool ephemeral = false;

  /// This is a path, tcp:PORT or abstract:NAME. Without it, the port gets a temporary path.
  std::string port = std::string();
};

/// A private PC/SC reader. While it lives, the PC/SC calls of this process and of its children go
/// to it. A process has one at a time, and must make no PC/SC call before its first.
class Reader {
 public:
  struct Options {
    unsigned slots = 4;
    std::string name = "softcard";
    bool pinpad = false;

    /// How long a card may take for a command. It is 10 seconds unless one is given.
    std::optional<std::chrono::seconds> timeout = std::nullopt;
  };

  /// `program` is softcard itself. CMake's target softcard::reader says where that is.
  explicit Reader(unsigned slots = 4, const std::string& program = SOFTCARD_PROGRAM);
  explicit Reader(const Options& options, const std::string& program = SOFTCARD_PROGRAM);
  Reader(const Reader&) = delete;

  /// If a handler has failed and nobody has taken that, it prints the cause, and the process later
  /// exits with the status 1.
  ~Reader();

  /// Puts an image, a template or a description into the first free slot. It returns once PC/SC
  /// clients see the card. An image keeps all writes, these settings too, unless it is `ephemeral`.
  RunningCard insert(const std::string& card, const Settings& settings = {},
                     bool ephemeral = false);

  /// Puts a SIM or a USIM into a modem of its own, which lasts until the card is discarded.
  RunningCard insert_into_modem(const std::string& card, const ModemOptions& options = {},
                                const Settings& settings = {});

  /// Offers an eSIM profile on the reader's own SM-DP+, which listens on loopback. The profile is a
  /// UICC's template, description or image, or a package.
  Offer offer(const std::string& profile, const OfferOptions& options = {});

  /// The reader goes away as if its USB plug were pulled, and comes back with its cards. These
  /// return once PC/SC clients see that, and do nothing if it is so already.
  void unplug();
  void plug();

  /// Is for the end of a test. It waits for the handlers that are still at work, and then takes the
  /// failures of all cards.
  std::vector<std::string> take_failures();

  /// Gives the latest exchanges of its cards, for the report of a failed test.
  std::string traces() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace softcard
