// Identity, settings, and a network that is never there.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "driver/links/modem/commands.hpp"
#include "profiles/gsm/card/codings/identities.hpp"

namespace softcard::modem {
namespace {

struct Kept {
  std::string_view name;
  std::string_view usual;
  unsigned most;  // Of the first value.
  std::string_view choices;
};

// clang-format off
constexpr Kept kept_settings[] = {
  {"+CMEE", "0",          2,   "(0-2)"},
  {"+CMGF", "0",          1,   "(0,1)"},
  {"+CNMI", "2,1,0,0,0",  3,   "(0-3),(0-3),(0-3),(0-2),(0,1)"},
  {"+CSDH", "0",          1,   "(0,1)"},
  {"+CSMP", "17,167,0,0", 255, ""},
  {"+CRC",  "0",          1,   "(0,1)"},
  {"+CLIP", "0",          1,   "(0,1)"},
  {"+CFUN", "1",          4,   "(0,1,4),(0,1)"},
  {"+CREG", "0",          2,   "(0-2)"},
  {"+CGREG", "0",         2,   "(0-2)"},
  {"+CEREG", "0",         2,   "(0-2)"},
};
// clang-format on

const Kept& kept_setting(std::string_view name) {
  return *std::ranges::find(kept_settings, name, &Kept::name);
}

std::string kept_text(const Context& context, const std::string& name) {
  return context.profile.kept.contains(name) ? context.profile.kept.at(name)
                                             : std::string(kept_setting(name).usual);
}

void accept(Context& /*context*/, const AtCommand& /*command*/) {}

void lack_network(Context& /*context*/, const AtCommand& /*command*/) {
  throw Refused(Failure::no_network);
}

void restore_profile(Context& context, const AtCommand& /*command*/) {
  context.profile = {};
}

void set_echo(Context& context, const AtCommand& command) {
  context.profile.echoes = command.has(0) && command.number(0, 1) == 1;
}

/// For what is always so, such as answers in words.
template <unsigned only>
void accept_only(Context& /*context*/, const AtCommand& command) {
  if ((command.has(0) ? command.number(0, 1) : 0) != only) throw Refused(Failure::syntax);
}

void tell_constant(Context& context, const AtCommand& command) {
  static const std::map<std::string, std::string> answers{
      {"I", "softcard virtual modem " SOFTCARD_VERSION},
      {"S", "000"},
      {"+CGMI", "softcard"},
      {"+GMI", "softcard"},
      {"+CGMM", "virtual modem"},
      {"+GMM", "virtual modem"},
      {"+CGMR", SOFTCARD_VERSION},
      {"+GMR", SOFTCARD_VERSION},
      {"+CGSN", "001010000000008"},
      {"+GSN", "001010000000008"},  // A test IMEI, with its check digit.
      {"+GCAP", "+GCAP: +CGSM"},
      {"+CSQ", "+CSQ: 99,99"},
      {"+COPS", "+COPS: 0"},
      {"+CGATT", "+CGATT: 0"},
      {"+CPAS", "+CPAS: 0"}};
  context.lines.push_back(answers.at(command.name));
}

void tell_registration(Context& context, const AtCommand& command) {
  context.lines.push_back(fmt::format("{}: {},0", command.name, context.kept_number(command.name)));
}

// With 1 as its second value the modem restarts, and so does the card.
void set_function(Context& context, const AtCommand& command) {
  context.profile.kept[command.name] = std::to_string(command.number(0, 4));
  if (!command.has(1) || command.number(1, 1) == 0 || !context.terminal) return;
  context.proactive.clear();
  context.terminal->start();
}

void tell_charset(Context& context, const AtCommand& /*command*/) {
  context.lines.push_back(fmt::format(
      "+CSCS: \"{}\"", charset_names().at(static_cast<std::size_t>(context.profile.charset))));
}

// Under UCS2 some programs write the next set's name in UCS2.
void set_charset(Context& context, const AtCommand& command) {
  AtCommand plain = command;
  if (command.text(0).starts_with("00"))
    plain.values[0] = from_line(Charset::ucs2, command.text(0));
  context.profile.charset = static_cast<Charset>(plain.choice(0, charset_names()));
}

void tell_imsi(Context& context, const AtCommand& /*command*/) {
  const auto imsi =
      gsm::decode_imsi(context.card().read(context.card().place_of(0x6F07, df_gsm)).content);
  if (!imsi) throw Refused(Failure::card_failure);
  context.lines.push_back(*imsi);
}

void tell_iccid(Context& context, const AtCommand& command) {
  context.lines.push_back(command.name + ": " +
                          gsm::decode_iccid(context.card().read({0x2FE2}).content).value_or(""));
}

/// ofono's own question.
void tell_card_state(Context& context, const AtCommand& /*command*/) {
  context.client_is_ofono = true;
  context.lines.push_back(fmt::format("+SIMSTATE: {:d}", context.terminal.has_value()));
}

}  // namespace

unsigned Context::kept_number(const std::string& name, std::size_t position) const {
  const AtCommand kept = parse_line("AT" + name + '=' + kept_text(*this, name)).at(0);
  return kept.has(position) ? kept.number(position, 255) : 0;
}

Rows general_commands() {
  const Handler keep_values = [](Context& context, const AtCommand& command) {
    for (std::size_t i = 0; i < command.values.size(); ++i) {
      if (i == 0 || command.has(i))
        command.number(i,
                       i == 0 || command.name == "+CNMI" ? kept_setting(command.name).most : 255);
    }
    context.profile.kept[command.name] = fmt::format("{}", fmt::join(command.values, ","));
  };
  const Handler tell_values = [](Context& context, const AtCommand& command) {
    context.lines.push_back(command.name + ": " + kept_text(context, command.name));
  };
  Rows rows{
      {"Z", restore_profile},
      {"&F", restore_profile},
      {"E", set_echo},
      {"V", accept_only<1>},
      {"Q", accept_only<0>},
      {"X", accept},
      {"&C", accept},
      {"&D", accept},
      {"&W", accept},
      {"H", accept},
      {"+CHUP", accept},
      {"+CLCC", accept},
      {"S", nullptr, tell_constant, accept},
      {"D", lack_network},
      {"A", lack_network},
      {"+CUSD", nullptr, nullptr,
       [](Context&, const AtCommand& command) {
         if (command.has(1)) throw Refused(Failure::no_network);
       },
       "(0-2)"},
      {"+COPS", nullptr, tell_constant, lack_network, ",,(0-4),(0-2)"},
      {"+CGATT", nullptr, tell_constant, lack_network, "(0,1)"},
      {"+CCLK", nullptr, nullptr, accept},
      {"+CSCS", nullptr, tell_charset, set_charset, R"(("GSM","IRA","UCS2","UTF-8","8859-1"))"},
      {"+CIMI", tell_imsi},
      {"+CCID", tell_iccid, tell_iccid},
      {"+ICCID", tell_iccid},
      {"+SIMSTATE", nullptr, tell_card_state}};
  for (const char* name : {"I", "+CGMI", "+GMI", "+CGMM", "+GMM", "+CGMR", "+GMR", "+CGSN", "+GSN",
                           "+GCAP", "+CSQ", "+CPAS"})
    rows.push_back({name, tell_constant});
  for (const Kept& kept : kept_settings)
    rows.push_back({kept.name, nullptr,
                    kept.name.ends_with("REG") ? tell_registration : tell_values,
                    kept.name == "+CFUN" ? set_function : keep_values, kept.choices});
  return rows;
}

}  // namespace softcard::modem
