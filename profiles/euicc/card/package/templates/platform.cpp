// The templates for the files outside the applications.
#include "profiles/euicc/card/package/elements.hpp"
#include "profiles/euicc/card/package/templates/tables.hpp"

namespace softcard::euicc::package {
namespace {

using enum Structure;

// clang-format off
// field, name, below, id, structure, records, size, rule, short id, content, since
constexpr TemplateFile mf_rows[] = {
  {2, "MF",    0, 0x3F00, directory,    0, 0,  14, 0},
  {3, "PL",    0, 0x2F05, transparent,  0, 2,  1,  5},
  {4, "ICCID", 0, 0x2FE2, transparent,  0, 10, 11, 0},
  {5, "DIR",   0, 0x2F00, linear_fixed, 0, 0,  10, 30},
  {6, "ARR",   0, 0x2F06, linear_fixed, 0, 0,  10, 0},
  {7, "UMPC",  0, 0x2F08, transparent,  0, 5,  10, 8},
};

constexpr TemplateFile cd_rows[] = {
  {2, "CD",        0, 0x7F11, directory,   0, 0, 14, 0},
  {3, "LAUNCHPAD", 0, 0x6F01, transparent, 0, 0, 2,  0},
  {4, "ICON",      0, 0,      transparent, 0, 0, 2,  0},
};

constexpr TemplateFile telecom_rows[] = {
  {2,  "TELECOM",      0,      0x7F10, directory,    0,  0,  14, 0},
  {3,  "ARR",          0,      0x6F06, linear_fixed, 0,  0,  10, 0},
  {4,  "RMA",          0,      0x6F53, linear_fixed, 0,  0,  3,  0},
  {5,  "SUME",         0,      0x6F54, transparent,  0,  22, 3,  0},
  {6,  "ICE_DN",       0,      0x6FE0, linear_fixed, 50, 24, 9,  0},
  {7,  "ICE_FF",       0,      0x6FE1, linear_fixed, 0,  0,  9,  0},
  {8,  "PSISMSC",      0,      0x6FE5, linear_fixed, 0,  0,  5,  0},
  {9,  "GRAPHICS",     0,      0x5F50, directory,    0,  0,  14, 0},
  {10, "IMG",          0x5F50, 0x4F20, linear_fixed, 0,  0,  2,  0, "00FF*"},
  {11, "IIDF",         0x5F50, 0,      transparent,  0,  0,  2,  0},
  {12, "ICE_graphics", 0x5F50, 0x4F21, ber_tlv,      0,  0,  9,  0},
  {13, "LAUNCH-SCWS",  0x5F50, 0x4F01, transparent,  0,  0,  10, 0},
  {14, "ICON",         0x5F50, 0,      transparent,  0,  0,  10, 0},
  {15, "PHONEBOOK",    0,      0x5F3A, directory,    0,  0,  14, 0},
  {16, "PBR",          0x5F3A, 0x4F30, linear_fixed, 0,  0,  2,  0},
  {17, "EXT1",         0x5F3A, 0,      linear_fixed, 0,  13, 5,  0, "00FF*"},
  {18, "AAS",          0x5F3A, 0,      linear_fixed, 0,  0,  5,  0},
  {19, "GAS",          0x5F3A, 0,      linear_fixed, 0,  0,  5,  0},
  {20, "PSC",          0x5F3A, 0x4F22, transparent,  0,  4,  5,  0, "00000000"},
  {21, "CC",           0x5F3A, 0x4F23, transparent,  0,  2,  5,  0, "0000"},
  {22, "PUID",         0x5F3A, 0x4F24, transparent,  0,  2,  5,  0, "0000"},
  {23, "IAP",          0x5F3A, 0,      linear_fixed, 0,  0,  5,  0},
  {24, "ADN",          0x5F3A, 0,      linear_fixed, 0,  0,  5,  0},
  {25, "PBC",          0x5F3A, 0,      linear_fixed, 0,  2,  5,  0, "00*"},
  {26, "ANR",          0x5F3A, 0,      linear_fixed, 0,  0,  5,  0},
  {27, "PURI",         0x5F3A, 0,      linear_fixed, 0,  0,  5,  0},
  {28, "EMAIL",        0x5F3A, 0,      linear_fixed, 0,  0,  5,  0},
  {29, "SNE",          0x5F3A, 0,      linear_fixed, 0,  0,  5,  0},
  {30, "UID",          0x5F3A, 0,      linear_fixed, 0,  2,  5,  0, "0000"},
  {31, "GRP",          0x5F3A, 0,      linear_fixed, 0,  0,  5,  0, "00*"},
  {32, "CCP1",         0x5F3A, 0,      linear_fixed, 0,  0,  5,  0},
  {33, "MULTIMEDIA",   0,      0x5F3B, directory,    0,  0,  14, 0},
  {34, "MML",          0x5F3B, 0x4F47, ber_tlv,      0,  0,  5,  0},
  {35, "MMDF",         0x5F3B, 0x4F48, ber_tlv,      0,  0,  5,  0},
  {36, "MMSS",         0,      0x5F3C, directory,    0,  0,  14, 0},
  {37, "MLPL",         0x5F3C, 0x4F20, transparent,  0,  0,  2,  1},
  {38, "MSPL",         0x5F3C, 0x4F21, transparent,  0,  0,  2,  2},
  {39, "MMSSMODE",     0x5F3C, 0x4F22, transparent,  0,  1,  2,  3},
  {40, "MCS",          0,      0x5F3D, directory,    0,  0,  14, 0},
  {41, "MST",          0x5F3D, 0x4F01, transparent,  0,  0,  2,  1},
  {42, "MCS_CONFIG",   0x5F3D, 0x4F02, ber_tlv,      0,  0,  2,  2},
  {43, "V2X",          0,      0x5F3E, directory,    0,  0,  14, 0},
  {44, "VST",          0x5F3E, 0x4F01, transparent,  0,  0,  2,  1},
  {45, "V2X_CONFIG",   0x5F3E, 0x4F02, ber_tlv,      0,  0,  2,  2},
  {46, "V2XP_PC5",     0x5F3E, 0x4F03, transparent,  0,  0,  2,  0},
  {47, "V2XP_Uu",      0x5F3E, 0x4F04, transparent,  0,  0,  2,  0},
};
// clang-format on

}  // namespace

std::vector<FileTemplate> platform_templates() {
  return {
      {element::mf, 1, 1, Placing::master_file, Naa::none, mf_rows},
      {element::cd, 2, 1, Placing::in_master_file, Naa::none, cd_rows},
      {element::telecom, 3, 2, Placing::in_master_file, Naa::none, telecom_rows},
  };
}

}  // namespace softcard::euicc::package
