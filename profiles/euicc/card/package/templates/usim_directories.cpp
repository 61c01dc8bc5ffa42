// The templates for the directories in a USIM.
#include "profiles/euicc/card/package/elements.hpp"
#include "profiles/euicc/card/package/templates/tables.hpp"

namespace softcard::euicc::package {
namespace {

using enum Structure;

// clang-format off
// field, name, below, id, structure, records, size, rule, short id, content, since
constexpr TemplateFile phonebook_rows[] = {
  {2,  "PHONEBOOK", 0, 0x5F3A, directory,    0, 0,  14, 0},
  {3,  "PBR",       0, 0x4F30, linear_fixed, 0, 0,  2,  0},
  {4,  "EXT1",      0, 0,      linear_fixed, 0, 13, 5,  0, "00FF*"},
  {5,  "AAS",       0, 0,      linear_fixed, 0, 0,  5,  0},
  {6,  "GAS",       0, 0,      linear_fixed, 0, 0,  5,  0},
  {7,  "PSC",       0, 0x4F22, transparent,  0, 4,  5,  0, "00000000"},
  {8,  "CC",        0, 0x4F23, transparent,  0, 2,  5,  0, "0000"},
  {9,  "PUID",      0, 0x4F24, transparent,  0, 2,  5,  0, "0000"},
  {10, "IAP",       0, 0,      linear_fixed, 0, 0,  5,  0},
  {11, "ADN",       0, 0,      linear_fixed, 0, 0,  5,  0},
  {12, "PBC",       0, 0,      linear_fixed, 0, 2,  5,  0, "00*"},
  {13, "ANR",       0, 0,      linear_fixed, 0, 0,  5,  0},
  {14, "PURI",      0, 0,      linear_fixed, 0, 0,  5,  0},
  {15, "EMAIL",     0, 0,      linear_fixed, 0, 0,  5,  0},
  {16, "SNE",       0, 0,      linear_fixed, 0, 0,  5,  0},
  {17, "UID",       0, 0,      linear_fixed, 0, 2,  5,  0, "0000"},
  {18, "GRP",       0, 0,      linear_fixed, 0, 0,  5,  0, "00*"},
  {19, "CCP1",      0, 0,      linear_fixed, 0, 0,  5,  0},
};

constexpr TemplateFile gsm_access_rows[] = {
  {2, "GSM-ACCESS", 0, 0x5F3B, directory,   0, 0,  14, 0},
  {3, "Kc",         0, 0x4F20, transparent, 0, 9,  5,  1, "FF*07"},
  {4, "KcGPRS",     0, 0x4F52, transparent, 0, 9,  5,  2, "FF*07"},
  {5, "CPBCCH",     0, 0x4F63, transparent, 0, 10, 5,  0},
  {6, "InvScan",    0, 0x4F64, transparent, 0, 1,  2,  0, "00"},
};

constexpr TemplateFile eap_rows[] = {
  {2, "EAP",       0, 0,      directory,   0, 0, 14, 0},
  {3, "EAPKEYS",   0, 0x4F01, transparent, 0, 0, 2,  0},
  {4, "EAPSTATUS", 0, 0x4F02, transparent, 0, 1, 2,  0, "00"},
  {5, "PUID",      0, 0x4F03, transparent, 0, 0, 2,  0},
  {6, "PS",        0, 0x4F04, transparent, 0, 0, 5,  0},
  {7, "CURID",     0, 0x4F20, transparent, 0, 0, 5,  0},
  {8, "REID",      0, 0x4F21, transparent, 0, 0, 5,  0},
  {9, "REALM",     0, 0x4F22, transparent, 0, 0, 5,  0},
};

constexpr TemplateFile df_5gs_rows[] = {
  {2,  "5GS",               0, 0x5FC0, directory,    0, 0,   14, 0},
  {3,  "5GS3GPPLOCI",       0, 0x4F01, transparent,  0, 20,  5,  1,  "FF*00000001"},
  {4,  "5GSN3GPPLOCI",      0, 0x4F02, transparent,  0, 20,  5,  2,  "FF*00000001"},
  {5,  "5GS3GPPNSC",        0, 0x4F03, linear_fixed, 1, 57,  5,  3},
  {5,  "5GS3GPPNSC",        0, 0x4F03, linear_fixed, 2, 62,  5,  3,  "", 3},
  {6,  "5GSN3GPPNSC",       0, 0x4F04, linear_fixed, 1, 57,  5,  4},
  {6,  "5GSN3GPPNSC",       0, 0x4F04, linear_fixed, 2, 62,  5,  4,  "", 3},
  {7,  "5GAUTHKEYS",        0, 0x4F05, transparent,  0, 110, 5,  5},
  {8,  "UAC_AIC",           0, 0x4F06, transparent,  0, 4,   2,  6},
  {9,  "SUCI_Calc_Info",    0, 0x4F07, transparent,  0, 0,   2,  7},
  {10, "OPL5G",             0, 0x4F08, linear_fixed, 0, 10,  10, 8},
  {11, "SUPI_NAI",          0, 0x4F09, transparent,  0, 0,   2,  9},
  {12, "Routing_Indicator", 0, 0x4F0A, transparent,  0, 4,   2,  10, "F0FFFFFF"},
  {12, "Routing_Indicator", 0, 0x4F0A, transparent,  0, 4,   2,  10, "F0FF0000", 4},
  {13, "URSP",              0, 0x4F0B, ber_tlv,      0, 0,   2,  0},
  {14, "TN3GPPSNN",         0, 0x4F0C, transparent,  0, 1,   2,  12, "00"},
  {15, "CAG",               0, 0x4F0D, transparent,  0, 2,   2,  13},
  {16, "SOR-CMCI",          0, 0x4F0E, transparent,  0, 0,   2,  14},
  {17, "DRI",               0, 0x4F0F, transparent,  0, 7,   2,  15},
  {18, "5GSEDRX",           0, 0x4F10, transparent,  0, 2,   2,  16},
  {19, "5GNSWO_CONF",       0, 0x4F11, transparent,  0, 1,   2,  17},
  {20, "MCHPPLMN",          0, 0x4F15, transparent,  0, 1,   2,  21},
  {21, "KAUSF_DERIVATION",  0, 0x4F16, transparent,  0, 1,   2,  22},
};

constexpr TemplateFile df_saip_rows[] = {
  {2, "SAIP",           0, 0x5FD0, directory,   0, 0, 14, 0},
  {3, "SUCI_Calc_Info", 0, 0x4F01, transparent, 0, 0, 3,  0},
};

constexpr TemplateFile df_snpn_rows[] = {
  {2, "SNPN",     0, 0x5FE0, directory,   0, 0, 14, 0},
  {3, "PWS_SNPN", 0, 0x4F01, transparent, 0, 1, 10, 0},
};

constexpr TemplateFile df_5gprose_rows[] = {
  {2, "5G_ProSe",       0, 0x5FF0, directory,   0, 0,  14, 0},
  {3, "5G_PROSE_ST",    0, 0x4F01, transparent, 0, 1,  2,  1},
  {4, "5G_PROSE_DD",    0, 0x4F02, transparent, 0, 26, 2,  2},
  {5, "5G_PROSE_DC",    0, 0x4F03, transparent, 0, 12, 2,  3},
  {6, "5G_PROSE_U2NRU", 0, 0x4F04, transparent, 0, 32, 2,  4},
  {7, "5G_PROSE_RU",    0, 0x4F05, transparent, 0, 29, 2,  5},
  {8, "5G_PROSE_UIR",   0, 0x4F06, transparent, 0, 32, 2,  6},
};
// clang-format on

}  // namespace

std::vector<FileTemplate> usim_directories_templates() {
  return {
      {element::phonebook, 6, 1, Placing::in_application, Naa::usim, phonebook_rows},
      {element::gsm_access, 7, 1, Placing::in_application, Naa::usim, gsm_access_rows},
      {element::eap, 12, 1, Placing::in_application, Naa::none, eap_rows},
      {element::df_5gs, 13, 4, Placing::in_application, Naa::usim, df_5gs_rows},
      {element::df_saip, 14, 1, Placing::in_application, Naa::usim, df_saip_rows},
      {element::df_snpn, 15, 1, Placing::in_application, Naa::usim, df_snpn_rows},
      {element::df_5gprose, 16, 1, Placing::in_application, Naa::usim, df_5gprose_rows},
  };
}

}  // namespace softcard::euicc::package
