#include "profiles/geomem/host/settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "card-core/en726/chv.hpp"
#include "card-core/text/values.hpp"
#include "profiles/geomem/card/card.hpp"
#include "profiles/kit/chv_settings.hpp"

namespace softcard::geomem {
namespace {

using Text = std::optional<std::string>;

constexpr std::array<unsigned, 2> chv_numbers{1, 2};

std::vector<Path> blocks_of(const Memory& memory) {
  std::vector<Path> blocks;
  for (const auto& [path, file] : memory.files) {
    if (file.structure == Structure::transparent) blocks.push_back(path);
  }
  return blocks;
}

void write_block_size(Memory& memory, std::string_view text) {
  const std::vector<Path> blocks = blocks_of(memory);
  const std::size_t size =
      parse_number(text, 1, eeprom_size / std::max<std::size_t>(1, blocks.size()));
  for (const Path& block : blocks) memory.files.edit(block).content.resize(size, erased);
}

Text read_block_size(const Memory& memory) {
  const std::vector<Path> blocks = blocks_of(memory);
  const std::size_t size = blocks.empty() ? 0 : memory.files.at(blocks[0]).content.size();
  return size >= 1 && size * blocks.size() <= eeprom_size ? Text(std::to_string(size))
                                                          : std::nullopt;
}

void write_invalidated(Memory& memory, std::string_view text) {
  for (const Path& block : blocks_of(memory)) memory.files.edit(block).active = true;
  const Bytes ids = is_word(text, none) ? Bytes() : from_hex(text);
  for (std::size_t i = 0; i < ids.size(); i += 2) {
    const Path block{word(ids[i], i + 1 < ids.size() ? ids[i + 1] : 0)};
    if (ids.size() % 2 != 0 || memory.files.find(block) == nullptr) {
      throw UsageError("must be ids of this card's blocks, such as 9F00,9F01, or none");
    }
    memory.files.edit(block).active = false;
  }
}

Text read_invalidated(const Memory& memory) {
  std::vector<FileId> ids;
  for (const Path& block : blocks_of(memory)) {
    if (block.depth() == 1 && !memory.files.at(block).active) ids.push_back(block.id());
  }
  return ids.empty() ? Text() : fmt::format("{:04X}", fmt::join(ids, ","));
}

/// A setting that is the same for both CHVs, or for both unblock codes.
Setting shared_setting(std::string name, std::string help, std::string en726::ChvNames::*which,
                       void (*write)(SecretCode&, std::string_view),
                       Text (*read)(const SecretCode&)) {
  return {.name = std::move(name),
          .help = std::move(help),
          .write =
              [=](Memory& memory, std::string_view text) {
                for (const unsigned number : chv_numbers) {
                  const std::string code = en726::chv_names(number).*which;
                  if (memory.codes.find(code) != nullptr) write(memory.codes.edit(code), text);
                }
              },
          .read = [=](const Memory& memory) -> Text {
            for (const unsigned number : chv_numbers) {
              if (const SecretCode* code = memory.codes.find(en726::chv_names(number).*which))
                return read(*code);
            }
            return std::nullopt;
          }};
}

void write_tries(SecretCode& chv, std::string_view text) {
  chv.max_tries = chv.tries_left = low_byte(parse_number(text, 1, 15));
}

Text read_tries(const SecretCode& chv) {
  return std::to_string(chv.max_tries);
}

constexpr const char* use_limit = "use_limit";

void write_unblock_limit(SecretCode& code, std::string_view text) {
  for (const char* key : {use_limit, attribute::uses_left}) {
    code.attributes.erase(key);
    if (!is_word(text, none)) code.attributes[key] = from_number(parse_number(text, 0, 254), 1);
  }
}

Text read_unblock_limit(const SecretCode& code) {
  const auto limit = code.attributes.find(use_limit);
  return limit == code.attributes.end() ? Text() : std::to_string(to_number(limit->second));
}

Setting option_setting(unsigned number, std::string_view verb, const char* prohibition) {
  const std::string code = en726::chv_names(number).chv;
  return {.name = fmt::format("{}_can_{}", code, verb),
          .help = fmt::format("Whether a host may {} CHV{}", verb, number),
          .write =
              [=](Memory& memory, std::string_view text) {
                const bool allowed = parse_flag(text);
                if (memory.codes.find(code) == nullptr) return;
                memory.codes.edit(code).attributes.erase(prohibition);
                if (!allowed) memory.codes.edit(code).attributes[prohibition] = {};
              },
          .read = [=](const Memory& memory) -> Text {
            const SecretCode* chv = memory.codes.find(code);
            return chv ? Text(flag_text(!chv->attributes.contains(prohibition))) : std::nullopt;
          }};
}

}  // namespace

std::vector<Setting> all_settings() {
  std::vector<Setting> all;
  for (const unsigned number : chv_numbers) {
    all.insert(all.end(), {en726::pin_setting(number), en726::puk_setting(number),
                           en726::pin_enabled_setting(number),
                           option_setting(number, "change", attribute::no_change),
                           option_setting(number, "disable", attribute::no_disable),
                           option_setting(number, "enable", attribute::no_enable)});
  }
  all.insert(
      all.end(),
      {shared_setting("pin_tries", "Wrong tries that block a CHV: 1 to 15", &en726::ChvNames::chv,
                      write_tries, read_tries),
       shared_setting("unblock_limit", "How often each unblock code may be used: 0 to 254, or none",
                      &en726::ChvNames::unblock, write_unblock_limit, read_unblock_limit),
       {"block_size", "Bytes in each block; all together have 24576", false, write_block_size,
        read_block_size},
       {"invalidated", "Ids of blocks that are invalidated, or none", false, write_invalidated,
        read_invalidated},
       atr_setting()});
  return all;
}

}  // namespace softcard::geomem
