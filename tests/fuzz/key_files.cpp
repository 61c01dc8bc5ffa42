// Files with keys: a batch's list that is there already, and a user's keys and certificates.
#include "profiles/kit/keys/key_files.hpp"

#include "driver/commands/batch/list_format.hpp"
#include "profiles/catalog/templates.hpp"
#include "tests/fuzz/targets.hpp"

namespace softcard::fuzz {
namespace {

const Batch& batch_of_one() {
  static Batch batch(Template::named("usim"), {}, {}, ignore_warning);
  static const std::unique_ptr<Sheet> sheet = batch.counted_sheet(1);
  batch.read(*sheet, ignore_warning);
  return batch;
}

void update_list(ListFormat& format, const std::filesystem::path& path, const Memory& card) {
  std::vector<std::pair<std::string, ListFormat::Cells>> rows;
  format.read(path, [&](const std::optional<std::string>& name, const ListFormat::Cells& row) {
    if (name) rows.emplace_back(*name, row);
  });
  for (const auto& [name, row] : rows) {
    format.values_in(row);
    format.updated(row, name, card);
  }
  if (rows.empty()) return;
  format.count_in(rows.front().second);
  format.admit(rows.back().second, rows.back().first, card, ignore_warning);
}

}  // namespace

// A user may name any list for any network, so each format reads the input.
void key_list(ByteView input) {
  static const Batch& batch = batch_of_one();
  const std::filesystem::path path = as_file(input);
  std::vector<std::unique_ptr<ListFormat>> formats;
  formats.push_back(table_format("list", batch));
  for (const char* network : {"osmo-hlr", "open5gs", "srsran"})
    formats.push_back(network_format("list", batch, network_named(network)));
  for (const std::unique_ptr<ListFormat>& format : formats) {
    try {
      update_list(*format, path, batch.model());
    } catch (const Error&) {
      // A refusal is a right answer.
    }
  }
}

void credentials(ByteView input) {
  crypto::read_credentials(input, input.size() % 8 == 0 ? "" : "x");
}

}  // namespace softcard::fuzz
