#include <fmt/format.h>

#include <sstream>

#include "card-core/bytes.hpp"
#include "driver/instruments/faults/fault.hpp"
#include "driver/script/capture.hpp"
#include "driver/script/script_file.hpp"
#include "driver/script/script_runner.hpp"
#include "driver/web/outline.hpp"
#include "driver/workbooks/package.hpp"
#include "driver/workbooks/workbook.hpp"
#include "profiles/catalog/batch/issued_cards.hpp"
#include "profiles/catalog/change.hpp"
#include "profiles/catalog/families.hpp"
#include "profiles/importers/contacts/contacts.hpp"
#include "profiles/kit/text/csv.hpp"
#include "tests/fuzz/subject.hpp"
#include "tests/fuzz/targets.hpp"

namespace softcard::fuzz {
namespace {

Batch batch_for(ByteView input) {
  static const std::array sources{Template::named("gsm-sim"), Template::named("geomem62")};
  return {sources[input.size() % 2], {}, {}, ignore_warning};
}

void make_cards(Batch& batch, Sheet& sheet) {
  batch.read(sheet, ignore_warning);
  if (batch.table().size() > 8) return;
  for (const std::string& name : batch.check_rows(ignore_warning, [](std::size_t) {}))
    require(name.find_first_of("/.") == name.npos, "a name stays in its folder");
  const Batch::Card card = batch.card(0);
  require(!compare_with_row(batch, card, card.memory).is_in_network_key,
          "a card has its row's keys");
}

/// A workbook of this XML: the sheet, the shared strings and the styles, parted by form feeds.
std::filesystem::path workbook_around(ByteView input) {
  std::map<std::string, std::string> parts{
      {"xl/workbook.xml", R"(<workbook><sheets><sheet r:id="worksheet"/></sheets></workbook>)"}};
  std::istringstream pieces(to_text(input));
  std::string relations;
  for (const std::string kind : {"worksheet", "sharedStrings", "styles"}) {
    std::string xml;
    if (!std::getline(pieces, xml, '\f')) break;
    parts["xl/" + kind] = xml;
    relations += fmt::format(R"(<Relationship Id="{0}" Type="/{0}" Target="{0}"/>)", kind);
  }
  parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + relations + "</Relationships>";
  std::vector<NewPart> package;
  for (const auto& [name, text] : parts) package.push_back(NewPart::of_text(name, text));
  return as_file(to_bytes(make_package(package)));
}

}  // namespace

void csv(ByteView input) {
  LineReader lines(as_file(input));
  Batch batch = batch_for(input);
  CsvReader sheet(lines, batch.expectation());
  make_cards(batch, sheet);
}

// Checksums stop nearly every changed archive, so other inputs are taken as the parts of one.
void workbook(ByteView input) {
  Batch batch = batch_for(input);
  const std::filesystem::path path =
      starts_with(input, to_bytes("PK")) ? as_file(input) : workbook_around(input);
  make_cards(batch, *open_workbook(path, batch.expectation()));
}

void contacts(ByteView input) {
  static const std::array cards{Template::named("gsm-sim").build({}),
                                Template::named("usim-operator").build({})};
  LineReader lines(as_file(input));
  const Change change = read_change(lines, ignore_warning);
  const Memory memory = changed(cards[input.size() % 2], change);
  surely([&] { to_vcards(view_of(memory, Secrets::masked).contacts); });
}

void script(ByteView input) {
  if (starts_with(input, to_bytes("--fault "))) Fault::parse(to_text(input.subspan(8)));
  static Subject usim("template: usim");
  static Subject esim("template: euicc");
  Subject& subject = starts_with(input, to_bytes("lpa")) ? esim : usim;
  ScriptRunner runner(subject.fresh(), [](const Step&, const ScriptRunner::Outcome&) {});
  ScriptFile(as_file(input), std::nullopt, ignore_warning).read([&](const Steps& steps) {
    for (const Step& step : steps) {
      if (const auto* expect = std::get_if<Step::Expect>(&step.action))
        expect->answer.matches(input);
      if (std::holds_alternative<Step::Words>(step.action)) runner.run(Steps{step});
    }
  });
  web::Outline::of(to_text(input));
}

void capture(ByteView input) {
  if (is_capture(input))
    ScriptFile(as_file(input), std::nullopt, ignore_warning).read([](const Steps&) {});
}

}  // namespace softcard::fuzz
