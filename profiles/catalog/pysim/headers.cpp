#include "profiles/catalog/pysim/headers.hpp"

#include "card-core/bytes.hpp"
#include "card-core/text/values.hpp"
#include "card-core/tlv.hpp"
#include "profiles/catalog/templates.hpp"
#include "profiles/gsm/card/levels.hpp"
#include "profiles/uicc/card/layout.hpp"
#include "profiles/uicc/host/standard_rules.hpp"

namespace softcard::pysim {
namespace {

struct Shape {
  Path path;  // With any application as the USIM.
  bool is_cyclic = false;
  std::size_t record_length = 0;
  std::size_t size = 0;
};

bool is_aid(const Bytes& step) {
  return step.size() > sizeof(FileId);
}

Shape shape_of(const ExportedFile& file) {
  Shape shape{.is_cyclic = is_word(file.structure, "cyclic")};
  for (const Bytes& step : file.place)
    shape.path = shape.path.child(is_aid(step) ? uicc::path::usim.id()
                                               : static_cast<FileId>(to_number(step)));
  const auto& [last, bytes] = *file.content.rbegin();
  shape.record_length = last == 0 ? 0 : bytes.size();
  shape.size = std::max<std::size_t>(last, 1) * bytes.size();
  if (shape.size > 0xFFFF || shape.record_length > 0xFF)
    throw Error(file.where + ": the file is larger than a card's can be");
  return shape;
}

/// GSM 11.11 9.2.1
Bytes sim_header(const Shape& shape, const Memory& usual) {
  const std::uint8_t structure = shape.record_length == 0 ? 0 : shape.is_cyclic ? 3 : 1;
  return join(from_number(shape.size, 4), from_number(shape.path.id(), 2),
              Bytes{4, low_byte(shape.is_cyclic ? 0x40 : 0)},
              uicc::standard_levels(shape.path).value_or(gsm::default_levels(usual)),
              Bytes{1, 2, structure, low_byte(shape.record_length)});
}

/// TS 102 221 11.1.1.3. It has no rules, and the short id of the template's file.
Bytes uicc_header(const Shape& shape, const Memory& usual) {
  Bytes descriptor{0x41, 0x21};
  if (shape.record_length != 0)
    descriptor = {low_byte(shape.is_cyclic ? 0x46 : 0x42), 0x21, 0, low_byte(shape.record_length),
                  low_byte(shape.size / shape.record_length)};
  const File* twin = usual.files.find(shape.path);
  Bytes sfi = twin != nullptr ? to_bytes(twin->attribute(uicc::attribute::sfi)) : Bytes();
  for (std::uint8_t& number : sfi) number = low_byte(number << 3);
  return tlv(0x62,
             join(tlv(0x82, descriptor), tlv(0x83, from_number(shape.path.id(), 2)),
                  tlv(0x8A, Bytes{5}), tlv(0x80, from_number(shape.size, 2)), tlv(0x88, sfi)));
}

}  // namespace

std::vector<std::string> make_up_headers(std::vector<ExportedFile>& files) {
  const bool is_uicc = std::ranges::any_of(
      files, [](const ExportedFile& file) { return std::ranges::any_of(file.place, is_aid); });
  const Memory usual = Template::named(is_uicc ? "usim" : "gsm-sim").build({});
  std::vector<std::string> shapeless;
  for (ExportedFile& file : files) {
    if (file.content.empty()) {
      shapeless.push_back(file.name);
    } else {
      file.header = (is_uicc ? uicc_header : sim_header)(shape_of(file), usual);
    }
  }
  std::erase_if(files, [](const ExportedFile& file) { return file.content.empty(); });
  return shapeless;
}

}  // namespace softcard::pysim
