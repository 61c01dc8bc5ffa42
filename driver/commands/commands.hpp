// The commands of the program, each with a request that holds its arguments. Those that only pass a
// verb on are described in driver/verbs/ instead. Failures are thrown as Error.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "driver/instruments/options.hpp"
#include "driver/smdp/metadata_options.hpp"

namespace softcard {

using Words = std::vector<std::string>;

/// A CARD argument, or `--slot` for the card that is running there.
struct CardArgument {
  std::optional<std::string> name;
  std::optional<unsigned> slot;
  std::optional<std::string> profile;  // Only this profile of an eUICC is meant.
};

struct TemplatesRequest {
  std::optional<std::string> name;
  bool json = false;
};

struct NewRequest {
  std::string source;
  std::string image;
  Words settings;
  bool force = false;
};

struct ExportRequest {
  CardArgument card;
  bool show_secrets = false;
  bool vcard = false;
  bool certificate = false;
  bool saip = false;
};

struct ImportRequest {
  Words files;  // They are the source, unless that is a reader, and the image.
  std::optional<std::string> reader;
  std::optional<unsigned> slot;  // It chooses among the cards of a trace.
  Words settings;
  bool force = false;
};

struct BatchRequest {
  std::string source;
  std::optional<std::string> table;
  std::optional<std::size_t> count;
  std::string out;
  std::optional<std::string> subscribers;
  std::optional<std::string> network;  // The list is written as this one loads it.
  std::string encoding;
  Words columns;
  Words settings;
  bool force = false;
};

struct ScriptRequest {
  std::string source;
  Words settings;
  bool physical = false;
  bool ota = false;
  CardArgument card;  // With --ota, this is the card as it is now.
};

/// The options that `insert` and `run` share.
struct RackServerOptions {
  InstrumentOptions instruments;
  std::optional<std::string> modem;
  bool network = false;
  bool web = false;
  Words scripts;
  Words clients;
};

struct InsertRequest {
  Words command_line;
  RackServerOptions server;
  Words cards;
  Words settings;
  std::optional<unsigned> slot;
  std::optional<std::string> vpcd;
  bool reversed = false;
  bool detach = false;
  bool ephemeral = false;
};

struct BridgeRequest {
  std::string listen;
  std::optional<std::string> connect;
  std::optional<unsigned> slot;
};

struct OfferRequest {
  Words profiles;
  Words settings;
  smdp::MetadataOptions metadata;
  std::optional<std::string> confirmation_code;
  std::optional<std::string> matching_id;
  std::optional<std::string> ci_file;  // The test CI's certificate is written there.
  std::uint16_t port = 0;
  bool json = false;
};

struct StatusRequest {
  bool json = false;
};

struct EjectRequest {
  unsigned slot = 0;
};

struct UnplugRequest {};
struct PlugRequest {};

struct DoctorRequest {
  bool report = false;
  bool json = false;
};

struct RunRequest {
  RackServerOptions server;
  Words cards;
  Words settings;
  Words command;
  OfferRequest offer;
  std::optional<unsigned> slots;
  std::optional<std::string> reader_name;
  std::optional<unsigned> timeout;  // It is in seconds.
  bool pinpad = false;
  bool system = false;
  bool ephemeral = false;
  bool needs_reader = true;  // The page alone can show a card where there is none.
};

struct PresentRequest {
  Words sources;
  Words settings;
  std::optional<std::string> folder;  // The blanks and scripts are saved there, and not shown.
};

struct SendRequest {
  Words words;  // The card comes first, unless there is a reader. The rest are APDUs.
  Words settings;
  std::optional<std::string> reader;
  std::optional<std::string> script;
  std::optional<unsigned> slot;
  bool keep_going = false;
  bool show_secrets = false;
  bool ephemeral = false;
  bool json = false;
};

struct ShowRequest {
  CardArgument card;
  std::optional<std::string> file;
  bool json = false;
  bool raw = false;
  bool brief = false;
  bool show_secrets = false;
};

struct DiffRequest {
  std::vector<CardArgument> cards;
  bool json = false;
};

struct SaveRequest {
  unsigned slot = 0;
  std::string image;
  bool force = false;
};

struct ToolkitRequest {
  unsigned slot = 0;
  std::optional<std::string> step;
  std::optional<unsigned> wait;
  bool json = false;
};

struct TraceRequest {
  unsigned slot = 0;
  bool follow = false;
  bool clear = false;
  bool json = false;
  bool show_secrets = false;
};

// Each of these gives the program's exit code.
int execute(const TemplatesRequest& request);
int execute(const NewRequest& request);
int execute(const ExportRequest& request);
int execute(const ImportRequest& request);
int execute(const BatchRequest& request);
int execute(const ScriptRequest& request);
int execute(const InsertRequest& request);
int execute(const BridgeRequest& request);
int execute(const OfferRequest& request);
int execute(const StatusRequest& request);
int execute(const EjectRequest& request);
int execute(const UnplugRequest& request);
int execute(const PlugRequest& request);
int execute(const DoctorRequest& request);
int execute(const RunRequest& request);
int execute(const PresentRequest& request);
int execute(const SendRequest& request);
int execute(const ShowRequest& request);
int execute(const DiffRequest& request);
int execute(const SaveRequest& request);
int execute(const ToolkitRequest& request);
int execute(const TraceRequest& request);

}  // namespace softcard
