#include "softcard/reader.hpp"

#include <cstdio>

#include "driver/control/protocol.hpp"
#include "driver/library/private_run.hpp"
#include "driver/library/requests.hpp"
#include "driver/library/results.hpp"
#include "driver/library/served_functions.hpp"
#include "driver/links/modem/port.hpp"

namespace softcard {
namespace {

std::vector<std::string> run_options(const Reader::Options& options) {
  std::vector<std::string> words{"--slots", std::to_string(options.slots)};
  if (options.name != Reader::Options().name) words.push_back("--reader-name=" + options.name);
  if (options.pinpad) words.emplace_back("--pinpad");
  if (options.timeout) words.push_back("--timeout=" + std::to_string(options.timeout->count()));
  return words;
}

}  // namespace

struct RunningCard::Request {
  static Json send(const RunningCard& card, const char* verb, Json fields = Json::object()) {
    fields.update({{"verb", verb}, {"id", card.id_}});
    if (card.profile_) fields["profile"] = *card.profile_;
    return call_run(card.control_socket_, fields);
  }

  static void note_place(RunningCard& card, const Json& reply) {
    card.slot_ = reply.at("slot");
    card.reader_ = reply.at("reader");
    card.port_ = reply.value("port", "");
  }
};

void RunningCard::set(const Settings& settings) const {
  Request::send(*this, "set", settings_fields(settings));
}

void RunningCard::set_text(std::string_view description, const Settings& settings) const {
  Json fields = settings_fields(settings);
  // The files that a description names count from its folder.
  fields["from"] = (std::filesystem::path(working_folder().value_or("")) / "<text>").string();
  fields["text"] = description;
  Request::send(*this, "set", std::move(fields));
}

void RunningCard::set_from(const std::filesystem::path& description) const {
  Request::send(*this, "set", {{"from", std::filesystem::absolute(description).string()}});
}

std::vector<std::size_t> RunningCard::sms(const std::string& from, const std::string& text,
                                          const std::string& time) const {
  return Request::send(*this, "sms", {{"from", from}, {"text", text}, {"time", time}})
      .at("records");
}

std::vector<SentMessage> RunningCard::outbox(unsigned count, unsigned seconds) const {
  const Json reply = Request::send(*this, "outbox", {{"count", count}, {"wait", seconds}});
  std::vector<SentMessage> messages;
  for (const Json& message : reply.at("messages")) messages.push_back(sent_message_from(message));
  return messages;
}

void RunningCard::clear_outbox() const {
  Request::send(*this, "clear_outbox");
}

void RunningCard::network_off() const {
  Request::send(*this, "switch_network", {{"on", false}});
}

void RunningCard::network_on() const {
  Request::send(*this, "switch_network", {{"on", true}});
}

void RunningCard::fail_send(unsigned cause) const {
  Request::send(*this, "fail_send", {{"cause", cause}});
}

void RunningCard::answer_ussd(const std::string& code, const std::string& text) const {
  Request::send(*this, "answer_ussd", {{"code", code}, {"text", text}});
}

std::string RunningCard::ota(const std::string& packet) const {
  const Json reply = Request::send(*this, "ota", {{"packet", packet}});
  return reply.at("receipts").at(0).at("data");
}

void RunningCard::proactive(const std::string& step) const {
  Request::send(*this, "proactive", {{"step", step}});
}

TerminalResponse RunningCard::terminal_response(unsigned seconds) const {
  return terminal_response_from(Request::send(*this, "terminal_response", {{"wait", seconds}}));
}

void RunningCard::fault(const std::string& spec) const {
  Request::send(*this, "fault", {{"faults", Json::array({spec})}});
}

void RunningCard::clear_faults() const {
  Request::send(*this, "clear_faults");
}

std::vector<std::string> RunningCard::faults() const {
  return Request::send(*this, "faults").at("faults");
}

void RunningCard::serve(const std::string& aid, Handler handler,
                        std::optional<std::chrono::milliseconds> time_limit) const {
  if (!handler) throw UsageError("the handler is empty");
  Json request{{"verb", "serve"}, {"id", id_}, {"aid", aid}};
  if (time_limit) request["time_limit_ms"] = time_limit->count();
  control::require_response(connect_to_run(control_socket_));
  functions_->add(id_, {connect_to_run(control_socket_), request}, std::move(handler));
}

void RunningCard::serve(const Bytes& aid, Handler handler,
                        std::optional<std::chrono::milliseconds> time_limit) const {
  serve(to_hex(aid), std::move(handler), time_limit);
}

std::vector<std::string> RunningCard::take_failures() const {
  return functions_->take_failures(id_);
}

std::string RunningCard::download(const std::string& profile,
                                  const DownloadOptions& options) const {
  Json fields = profile_fields(profile, options.profile);
  fields["enable"] = options.enable;
  return Request::send(*this, "download", std::move(fields)).at("iccid");
}

InstalledProfile RunningCard::profile(const std::string& iccid) const {
  RunningCard card = *this;
  card.profile_ = iccid;
  return InstalledProfile(std::move(card));
}

void RunningCard::type(const std::string& entry) const {
  Request::send(*this, "type", {{"entries", Json::array({entry})}});
}

CardState RunningCard::show(bool show_secrets) const {
  return card_state_from(Request::send(*this, "show", {{"show_secrets", show_secrets}}).at("card"));
}

CardState::File RunningCard::show_file(const std::string& file, bool show_secrets) const {
  const Json reply = Request::send(*this, "show", {{"file", file}, {"show_secrets", show_secrets}});
  return file_from(reply.at("file"));
}

std::vector<TraceEntry> RunningCard::trace(bool show_secrets) const {
  const Json request{
      {"verb", "trace"}, {"id", id_}, {"show_secrets", show_secrets}, {"batches", true}};
  control::require_response(connect_to_run(control_socket_));
  std::vector<TraceEntry> entries;
  control::Call(connect_to_run(control_socket_), request).read_batches([&](const Json& batch) {
    if (const std::size_t missed = batch.at("missed"); missed > 0)
      std::fprintf(stderr, "softcard: the trace lacks its first %zu exchanges\n", missed);
    for (const Json& exchange : batch.at("exchanges"))
      entries.push_back(trace_entry_from(exchange));
  });
  return entries;
}

void RunningCard::clear_trace() const {
  Request::send(*this, "clear_trace");
}

std::string RunningCard::description(bool show_secrets) const {
  return Request::send(*this, "export", {{"show_secrets", show_secrets}}).at("description");
}

std::vector<CardDifference> RunningCard::diff(const std::string& card) const {
  const Json reply = Request::send(*this, "diff", {{"card", card_argument(card)}});
  std::vector<CardDifference> found;
  for (const Json& difference : reply.at("differences"))
    found.push_back(difference_from(difference));
  return found;
}

void RunningCard::save(const std::filesystem::path& image, bool overwrite) const {
  Request::send(*this, "save",
                {{"image", std::filesystem::absolute(image).string()}, {"force", overwrite}});
}

void RunningCard::restore(const std::string& card) const {
  Request::send(*this, "restore", {{"card", card_argument(card)}});
}

void RunningCard::eject() const {
  Request::send(*this, "eject");
}

void RunningCard::insert() {
  Request::note_place(*this, Request::send(*this, "reinsert"));
}

void RunningCard::discard() const {
  Request::send(*this, "discard");
}

std::vector<OfferEvent> Offer::events(unsigned count, unsigned seconds) const {
  const Json reply =
      call_run(control_socket_,
               {{"verb", "offer_events"}, {"offer", id_}, {"count", count}, {"wait", seconds}});
  std::vector<OfferEvent> found;
  for (const Json& event : reply.at("events")) found.push_back(offer_event_from(event));
  return found;
}

void Offer::withdraw() const {
  call_run(control_socket_, {{"verb", "withdraw"}, {"offer", id_}});
}

struct Reader::State {
  RunningCard insert(const std::string& card, const Settings& settings, Json request) {
    request.update(settings_fields(settings));
    request.update({{"verb", "insert"}, {"card", card_argument(card)}});
    const Json reply = call_run(run.control_socket(), request);
    RunningCard inserted(run.control_socket(), reply.at("id"), functions);
    RunningCard::Request::note_place(inserted, reply);
    cards.emplace_back(card, inserted);
    return inserted;
  }

  std::shared_ptr<ServedFunctions> functions;
  PrivateRun run;
  std::vector<std::pair<std::string, RunningCard>> cards;
};

Reader::Reader(unsigned slots, const std::string& program)
    : Reader(Options{.slots = slots}, program) {}

Reader::Reader(const Options& options, const std::string& program)
    : state_(new State{std::make_shared<ServedFunctions>(), {program, run_options(options)}}) {}

Reader::~Reader() {
  state_->functions->finish();
}

RunningCard Reader::insert(const std::string& card, const Settings& settings, bool ephemeral) {
  return state_->insert(card, settings, {{"ephemeral", ephemeral}});
}

RunningCard Reader::insert_into_modem(const std::string& card, const ModemOptions& options,
                                      const Settings& settings) {
  Json request{{"ephemeral", options.ephemeral}, {"modem", true}, {"network", options.network}};
  const std::string& port = options.port;
  const bool is_socket = modem::names_a_socket(port);
  if (!port.empty()) request["port"] = is_socket ? port : std::filesystem::absolute(port).string();
  return state_->insert(card, settings, std::move(request));
}

Offer Reader::offer(const std::string& profile, const OfferOptions& options) {
  Json request = profile_fields(profile, options.profile);
  request.update({{"verb", "offer"},
                  {"confirmation_code", json::or_null(options.confirmation_code)},
                  {"matching_id", json::or_null(options.matching_id)}});
  const Json reply = call_run(state_->run.control_socket(), request);
  Offer offered;
  offered.control_socket_ = state_->run.control_socket();
  offered.id_ = reply.at("offer");
  offered.activation_code_ = reply.at("activation_code");
  offered.address_ = reply.at("address");
  offered.iccid_ = reply.at("iccid");
  return offered;
}

void Reader::unplug() {
  call_run(state_->run.control_socket(), {{"verb", "unplug"}});
}

void Reader::plug() {
  call_run(state_->run.control_socket(), {{"verb", "plug"}});
}

std::vector<std::string> Reader::take_failures() {
  state_->functions->await_calls();
  return state_->functions->take_failures();
}

std::string Reader::traces() const {
  std::string text;
  for (const auto& [name, card] : state_->cards) {
    try {
      const Json reply = RunningCard::Request::send(card, "trace", {{"latest", true}});
      text += "The trace of " + name + ":\n";
      const auto earlier =
          reply.at("missed").get<std::size_t>() + reply.at("skipped").get<std::size_t>();
      if (earlier > 0) text += std::to_string(earlier) + " earlier exchanges are left out.\n";
      for (const Json& exchange : reply.at("exchanges"))
        text += trace_entry_from(exchange).line + '\n';
    } catch (const Error&) {
      // The card was discarded, and its trace with it.
    }
  }
  return text;
}

}  // namespace softcard
