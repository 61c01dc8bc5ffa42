// The export of a card that pySim spoke to in class A0.
#include "card-core/en726/chv.hpp"
#include "profiles/catalog/pysim/draft.hpp"
#include "profiles/gsm/card/fcp.hpp"
#include "profiles/gsm/card/layout.hpp"

namespace softcard::pysim {
namespace {

/// GSM 11.11 9.2.1
std::optional<File> from_header(ByteView header) {
  constexpr std::size_t least_size = 14;
  if (header.size() < least_size) throw UsageError("the header is too short");
  if (header[6] != 4) return File{.attributes = {{gsm::attribute::header, to_bytes(header)}}};
  File file{.structure = Structure::transparent,
            .active = (header[11] & 1) != 0,
            .access = to_bytes(header.subspan(8, 3)),
            .content = Bytes(to_number(header.subspan(2, 2)), gsm::erased),
            .attributes = {{gsm::attribute::header, to_bytes(header)}}};
  if ((header[11] & 4) != 0) file.attributes[en726::usable_when_inactive] = {};
  if (header[13] == 0) return file;
  file.structure = header[13] == 3 ? Structure::cyclic : Structure::linear_fixed;
  file.record_length = header.size() > least_size ? header[14] : 0;
  return file.has_records() && gsm::fits_structure(file, file.content.size()) ? std::optional(file)
                                                                              : std::nullopt;
}

/// ADM1 gets the administrative level that most files ask for.
void place_adm1(Memory& memory) {
  std::array<int, 16> uses{};
  for (const auto& [path, file] : memory.files) ++uses[level_for(file, en726::Action::update)];
  const auto* commonest =
      std::max_element(&uses[en726::level::first_administrative], &uses[en726::level::never]);
  if (*commonest > 0) memory.codes.edit("adm1").level = low_byte(commonest - uses.data());
}

void take_state(Draft& draft, ByteView master) {
  Memory& memory = draft.memory;
  draft.set_free_memory(to_number(master.subspan(2, 2)));
  memory.values.put(gsm::value::characteristics, {low_byte(master[13] & 0x7F)});
  memory.codes.edit("pin1").enabled = (master[13] & 0x80) == 0;
  const std::uint8_t* status = &master[18];
  for (const char* name : {"pin1", "puk1", "pin2", "puk2"}) {
    SecretCode& code = memory.codes.edit(name);
    code.tries_left = low_nibble(*status);
    code.max_tries = std::max(code.max_tries, code.tries_left);
    if ((*status++ & 0x80) == 0) memory.codes.erase(name);
  }
}

}  // namespace

Draft draft_sim(const std::vector<ExportedFile>& files) {
  constexpr std::size_t whole_directory_header = 22;
  Draft draft("gsm-sim");
  draft.add(files, [](const Path&, ByteView header) { return from_header(header); });
  Memory& memory = draft.memory;
  place_adm1(memory);
  const Bytes master = to_bytes(memory.file(Path()).attribute(gsm::attribute::header));
  draft.set_free_memory(0);
  if (master.size() >= whole_directory_header) take_state(draft, master);
  for (const auto& [path, file] : memory.files) {
    if (!file.is_directory()) continue;
    Bytes own = gsm::directory_header(memory, path);
    memory.files.edit(path).attributes[gsm::attribute::header_at_import] = std::move(own);
  }
  return draft;
}

}  // namespace softcard::pysim
