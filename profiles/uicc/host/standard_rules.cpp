#include "profiles/uicc/host/standard_rules.hpp"

#include "card-core/en726/access.hpp"

namespace softcard::uicc {
namespace {

using en726::level::adm1;
using en726::level::always;
using en726::level::chv1;
using en726::level::chv2;
using en726::level::never;

struct Rarer {
  en726::Level increase = never;
  en726::Level invalidate = adm1;
  en726::Level rehabilitate = adm1;
};

struct Group {
  std::string_view directory;
  en726::Level read;
  en726::Level update;
  std::string_view files;
  Rarer rarer;
};

// clang-format off
constexpr Group groups[] = {
  // TS 102 221 13
  {"3F00",      always, adm1,  "2F00 2F06 2F08"},
  {"3F00",      always, never, "2FE2"},
  {"3F00",      always, chv1,  "2F05"},
  // TS 51.011 10.3 and 10.4
  {"7F20",      always, chv1,  "6F05"},
  {"7F20",      always, adm1,  "6F46 6FAD 6FAE 6FB7 6FC5 6FC6"},
  {"7F20",      chv1,   adm1,  "6F07", {.rehabilitate = chv1}},
  {"7F20",      chv1,   chv1,  "6F7E", {.rehabilitate = chv1}},
  {"7F20",      chv1,   chv1,  "6F20 6F2C 6F30 6F45 6F50 6F52 6F53 6F60 6F63 6F74 6F7B 6FB6 "
                               "6FC7 6FC8 6FC9 6FCA 6FCB 6FCC 6FCE 6FCF 6FD1 6FD2"},
  {"7F20",      chv1,   adm1,  "6F31 6F32 6F38 6F3E 6F3F 6F48 6F51 6F61 6F62 6F64 6F78 6FB1 "
                               "6FB2 6FB3 6FB4 6FB5 6FCD 6FD0"},
  {"7F20",      chv1,   chv2,  "6F37 6F41"},
  {"7F20",      chv1,   chv2,  "6F39", {.increase = chv1}},
  {"7F20",      adm1,   adm1,  "6F54"},
  {"7F20/5F70", chv1,   adm1,  "4F30"},
  {"7F20/5F70", chv1,   chv1,  "4F31"},
  {"7F20/5F3C", chv1,   adm1,  "4F40 4F41 4F42 4F43"},
  // TS 51.011 10.5 and 10.6, and TS 31.102 4.5 and 4.6
  {"7F10",      chv1,   chv1,  "6F3A", {.invalidate = chv2, .rehabilitate = chv2}},
  {"7F10",      chv1,   chv2,  "6F4D", {.invalidate = chv2, .rehabilitate = chv2}},
  {"7F10",      chv1,   chv2,  "6F3B 6F4B 6F4E"},
  {"7F10",      chv1,   chv1,  "6F3C 6F3D 6F40 6F42 6F43 6F44 6F47 6F4A 6F4F 6FE5"},
  {"7F10",      chv1,   adm1,  "6F49 6F4C 6F58"},
  {"7F10",      always, adm1,  "6F06"},
  {"7F10",      always, chv1,  "6FE0 6FE1", {.invalidate = chv1, .rehabilitate = chv1}},
  {"7F10/5F50", chv1,   adm1,  "4F20"},
  {"7F10/5F50", always, chv1,  "4F21", {.invalidate = chv1, .rehabilitate = chv1}},
  {"7F10/5F3A", chv1,   adm1,  "4F30"},
  {"7F10/5F3A", chv1,   chv1,  "4Fxx"},
  {"7F10/5F3B", chv1,   chv1,  "4F47 4F48"},
  {"7F10/5F3D", chv1,   adm1,  "4F01 4F02"},
  {"7F10/5F3E", chv1,   adm1,  "4F01 4F02 4F03 4F04"},
  // TS 31.102 4.2 and 4.4
  {"7FF0",      always, chv1,  "6F05"},
  {"7FF0",      always, adm1,  "6F06 6F46 6FAD 6FB7 6FC5 6FC6 6FDE 6FDF 6FE6 6FEC 6FF1 6FFB "
                               "6FFD"},
  {"7FF0",      chv1,   adm1,  "6F07 6F31 6F32 6F38 6F3E 6F3F 6F48 6F49 6F4C 6F58 6F5C 6F61 "
                               "6F62 6F78 6FB1 6FB3 6FB5 6FCD 6FD0 6FD3 6FD4 6FD5 6FD7 6FD8 "
                               "6FD9 6FDA 6FDB 6FDC 6FDD 6FE2 6FE7 6FE8 6FEF 6FF3 6FF4 6FF5 "
                               "6FF6 6FF7 6FF9 6FFA"},
  {"7FF0",      chv1,   chv1,  "6F08 6F09 6F2C 6F3C 6F40 6F42 6F43 6F45 6F47 6F4E 6F4F 6F50 "
                               "6F5B 6F60 6F73 6F7B 6F7E 6F80 6F81 6FB2 6FB4 6FB6 6FC3 6FC4 "
                               "6FC7 6FC8 6FC9 6FCA 6FCB 6FCC 6FCE 6FCF 6FD1 6FD2 6FD6 6FE3 "
                               "6FE4"},
  {"7FF0",      chv1,   chv2,  "6F37 6F3B 6F41 6F4B 6F4D 6F55 6F56 6F57 6FED 6FEE"},
  {"7FF0",      chv1,   chv2,  "6F39 6F82 6F83", {.increase = chv1}},
  {"7FF0",      adm1,   adm1,  "6F01 6FF0 6FF2"},
  {"7FF0/5F3A", chv1,   adm1,  "4F30"},
  {"7FF0/5F3A", chv1,   chv1,  "4Fxx"},
  {"7FF0/5F3B", chv1,   chv1,  "4F20 4F52 4F63"},
  {"7FF0/5F3B", chv1,   adm1,  "4F64"},
  {"7FF0/5F3C", chv1,   adm1,  "4F40 4F41 4F42 4F43"},
  {"7FF0/5F40", chv1,   chv1,  "4F41 4F42 4F44 4F46 4F4A"},
  {"7FF0/5F40", chv1,   adm1,  "4F43 4F45 4F47 4F48 4F49 4F4B"},
  {"7FF0/5F50", chv1,   chv1,  "4F81 4F82 4F83"},
  {"7FF0/5F50", chv1,   adm1,  "4F84 4F85 4F86"},
  {"7FF0/5F70", chv1,   adm1,  "4F30"},
  {"7FF0/5F70", chv1,   chv1,  "4F31"},
  {"7FF0/5F90", chv1,   chv1,  "4F09"},
  {"7FF0/5F90", chv1,   adm1,  "4F01 4F02 4F03 4F04 4F05 4F06 4F07 4F08 4F10 4F11 4F12 4F13 "
                               "4F14"},
  {"7FF0/5FA0", chv1,   adm1,  "4F01"},
  {"7FF0/5FC0", chv1,   chv1,  "4F01 4F02 4F03 4F04 4F05"},
  {"7FF0/5FC0", always, adm1,  "4F08"},
  {"7FF0/5FC0", chv1,   adm1,  "4F06 4F07 4F09 4F0A 4F0B 4F0C 4F0D 4F0E 4F0F 4F10 4F11 4F15 "
                               "4F16"},
  {"7FF0/5FE0", always, adm1,  "4F01 4F02"},
  {"7FF0/5FF0", chv1,   adm1,  "4F01 4F02 4F03 4F04 4F05 4F06"},
};
// clang-format on

}  // namespace

std::optional<Bytes> standard_levels(const Path& path) {
  const std::string id = to_hex(from_number(path.id(), 2));
  for (const Group& group : groups) {
    const bool listed =
        group.files.find(id) != std::string_view::npos || group.files == id.substr(0, 2) + "xx";
    if (listed && Path::parse(group.directory) == path.parent())
      return en726::Access{group.read, group.update, group.rarer.increase, group.rarer.rehabilitate,
                           group.rarer.invalidate}
          .encode();
  }
  return std::nullopt;
}

}  // namespace softcard::uicc
