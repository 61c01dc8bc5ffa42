#include "profiles/catalog/pysim/import.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/atr.hpp"
#include "card-core/text/values.hpp"
#include "profiles/catalog/pysim/draft.hpp"
#include "profiles/catalog/pysim/headers.hpp"
#include "profiles/gsm/card/fcp.hpp"

namespace softcard::pysim {
namespace {

/// pySim's backups have it in their names: card_backup_ATR_ICCID.script.
std::optional<Bytes> atr_in_name(const std::string& name) {
  const std::string_view start = "card_backup_";
  const std::size_t at = name.rfind(start);
  if (at == name.npos) return std::nullopt;
  const std::string rest = name.substr(at + start.size());
  try {
    Bytes atr = from_hex(rest.substr(0, rest.find('_')));
    check_atr(atr);
    return atr;
  } catch (const UsageError&) {
    return std::nullopt;
  }
}

Draft draft_of(LineReader& lines) {
  auto [files, is_cut] = read_export(lines);
  const bool has_headers = std::ranges::any_of(files, &ExportedFile::answered);
  const std::vector<std::string> shapeless =
      has_headers ? std::vector<std::string>() : make_up_headers(files);
  if (has_headers) std::erase_if(files, [](const ExportedFile& file) { return !file.answered; });
  if (files.empty() || files[0].header.empty())
    throw Error(lines.name() + " has no file that pySim could read");
  Draft draft = files[0].header[0] == gsm::fcp_tag::whole ? draft_uicc(files) : draft_sim(files);
  if (!has_headers)
    draft.note(
        "this pySim wrote no headers, so each file has the size of its content and the standard's "
        "access rules");
  if (!shapeless.empty())
    draft.note(fmt::format("the export gives no size for these files, which were left out: {}",
                           fmt::join(shapeless, ", ")));
  if (is_cut)
    draft.note(
        "the export ends before pySim's summary, so it was cut short, and files may be missing");
  return draft;
}

}  // namespace

Import import_card(LineReader& lines, const Settings& settings) {
  Draft draft = draft_of(lines);
  const auto is_given = [&](const std::string& name) {
    return std::ranges::any_of(settings,
                               [&](const auto& given) { return is_word(given.first, name); });
  };

  std::vector<std::string> secrets;
  for (const auto& [setting, value] : draft.base.defaults()) {
    if (setting->secret && setting->read(draft.memory) && !is_given(setting->name) &&
        !draft.known_secrets.contains(setting->name))
      secrets.push_back(setting->name);
  }
  if (!secrets.empty())
    draft.note(
        fmt::format("the export does not give these secrets, so they are the template's until you "
                    "use --set: {}",
                    fmt::join(secrets, ", ")));
  if (!is_given(value_name::atr)) {
    const std::optional<Bytes> atr = atr_in_name(lines.name());
    if (atr) draft.memory.values.put(value_name::atr, *atr);
    draft.note(atr ? "the ATR is taken from the file's name"
                   : "the export does not give the ATR, so it is the template's until you use "
                     "--set atr=HEX");
  }
  if (!is_given("algorithm") && !draft.known_secrets.contains("ki"))
    draft.note("the export does not give the algorithm, so it is " +
               draft.memory.text("algorithm") + " until you use --set algorithm=NAME");
  draft.base.apply(draft.memory, settings);
  return {std::move(draft.memory), draft.notes()};
}

}  // namespace softcard::pysim
