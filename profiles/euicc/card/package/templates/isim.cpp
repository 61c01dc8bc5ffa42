// The templates for an ISIM.
#include "profiles/euicc/card/package/elements.hpp"
#include "profiles/euicc/card/package/templates/tables.hpp"

namespace softcard::euicc::package {
namespace {

using enum Structure;

// clang-format off
// field, name, below, id, structure, records, size, rule, short id, content, since
constexpr TemplateFile isim_rows[] = {
  {2, "ISIM",   0, 0,      directory,    0, 0,  14, 0},
  {3, "IMPI",   0, 0x6F02, transparent,  0, 0,  2,  2},
  {4, "IMPU",   0, 0x6F04, linear_fixed, 1, 0,  2,  4},
  {5, "DOMAIN", 0, 0x6F03, transparent,  0, 0,  2,  5},
  {6, "IST",    0, 0x6F07, transparent,  0, 14, 2,  7},
  {7, "AD",     0, 0x6FAD, transparent,  0, 3,  10, 3, "000000"},
  {8, "ARR",    0, 0x6F06, linear_fixed, 0, 0,  10, 6},
};

constexpr TemplateFile opt_isim_rows[] = {
  {2,  "P-CSCF",           0, 0x6F09, linear_fixed, 1,  0,   2, 0},
  {3,  "SMS",              0, 0x6F3C, linear_fixed, 10, 176, 5, 0, "00FF*"},
  {4,  "SMSP",             0, 0x6F42, linear_fixed, 1,  38,  5, 0},
  {5,  "SMSS",             0, 0x6F43, transparent,  0,  2,   5, 0},
  {6,  "SMSR",             0, 0x6F47, linear_fixed, 10, 30,  5, 0, "00FF*"},
  {7,  "GBABP",            0, 0x6FD5, transparent,  0,  0,   5, 0},
  {8,  "GBANL",            0, 0x6FD7, linear_fixed, 0,  0,   2, 0},
  {9,  "NAFKCA",           0, 0x6FDD, linear_fixed, 0,  0,   2, 0},
  {10, "UICCIARI",         0, 0x6FE7, linear_fixed, 0,  0,   2, 0},
  {11, "FromPreferred",    0, 0x6FF7, transparent,  0,  1,   2, 0, "00"},
  {12, "IMSConfigData",    0, 0x6FF8, ber_tlv,      0,  0,   2, 0},
  {13, "XCAPConfigData",   0, 0x6FFC, ber_tlv,      0,  0,   2, 0},
  {14, "WebRTCURI",        0, 0x6FFA, linear_fixed, 0,  0,   2, 0},
  {15, "MuDMiDConfigData", 0, 0x6FFE, ber_tlv,      0,  0,   2, 0},
};
// clang-format on

}  // namespace

std::vector<FileTemplate> isim_templates() {
  return {
      {element::isim, 8, 1, Placing::application, Naa::isim, isim_rows},
      {element::opt_isim, 9, 2, Placing::addition, Naa::isim, opt_isim_rows},
  };
}

}  // namespace softcard::euicc::package
