// The templates for a CSIM. Only the figures that GSMA TS.48 shows are known. For any other, a
// package has to give its own.
#include "profiles/euicc/card/package/elements.hpp"
#include "profiles/euicc/card/package/templates/tables.hpp"

namespace softcard::euicc::package {
namespace {

using enum Structure;

// clang-format off
// field, name, below, id, structure, records, size, rule, short id, content, since
constexpr TemplateFile csim_rows[] = {
  {2,  "CSIM",         0, 0,      directory,    0,  0,  0, 0},
  {3,  "ARR",          0, 0x6F06, linear_fixed, 0,  0,  0, 23},
  {4,  "CALL-COUNT",   0, 0x6F21, cyclic,       10, 2,  0, 0},
  {5,  "IMSI-M",       0, 0x6F22, transparent,  0,  10, 0, 4},
  {6,  "IMSI-T",       0, 0x6F23, transparent,  0,  10, 0, 5},
  {7,  "TMSI",         0, 0x6F24, transparent,  0,  16, 0, 6},
  {8,  "AH",           0, 0x6F25, transparent,  0,  2,  0, 0},
  {9,  "AOP",          0, 0x6F26, transparent,  0,  1,  0, 0},
  {10, "ALOC",         0, 0x6F27, transparent,  0,  7,  0, 0},
  {11, "CDMAHOME",     0, 0x6F28, linear_fixed, 0,  0,  0, 12},
  {12, "ZNREGI",       0, 0x6F29, linear_fixed, 0,  0,  0, 0},
  {13, "SNREGI",       0, 0x6F2A, transparent,  0,  7,  0, 13},
  {14, "DISTREGI",     0, 0x6F2B, transparent,  0,  8,  0, 0},
  {15, "ACCOLC",       0, 0x6F2C, transparent,  0,  1,  0, 3},
  {16, "TERM",         0, 0x6F2D, transparent,  0,  1,  0, 0},
  {17, "ACP",          0, 0x6F2F, transparent,  0,  7,  0, 0},
  {18, "PRL",          0, 0x6F30, transparent,  0,  0,  0, 7},
  {19, "RUIMID",       0, 0x6F31, transparent,  0,  0,  0, 0},
  {20, "CSIM-ST",      0, 0x6F32, transparent,  0,  0,  0, 2},
  {21, "SPC",          0, 0x6F33, transparent,  0,  3,  0, 0},
  {22, "OTAPASPC",     0, 0x6F34, transparent,  0,  1,  0, 0},
  {23, "NAMLOCK",      0, 0x6F35, transparent,  0,  1,  0, 0},
  {24, "OTA",          0, 0x6F36, transparent,  0,  17, 0, 0},
  {25, "SP",           0, 0x6F37, transparent,  0,  1,  0, 0},
  {26, "ESN-MEID-ME",  0, 0x6F38, transparent,  0,  8,  0, 0},
  {27, "LI",           0, 0x6F3A, transparent,  0,  0,  0, 10},
  {28, "USGIND",       0, 0x6F42, transparent,  0,  1,  0, 0},
  {29, "AD",           0, 0x6F43, transparent,  0,  3,  0, 1},
  {30, "MAX-PRL",      0, 0x6F45, transparent,  0,  4,  0, 0},
  {31, "SPCS",         0, 0x6F46, transparent,  0,  1,  0, 0},
  {32, "MECRP",        0, 0x6F55, transparent,  0,  3,  0, 0},
  {33, "HOME-TAG",     0, 0x6F70, transparent,  0,  0,  0, 0},
  {34, "GROUP-TAG",    0, 0x6F71, transparent,  0,  0,  0, 0},
  {35, "SPECIFIC-TAG", 0, 0x6F72, transparent,  0,  0,  0, 0},
  {36, "CALL-PROMPT",  0, 0x6F73, transparent,  0,  0,  0, 0},
};

constexpr TemplateFile opt_csim_rows[] = {
  {2,  "SSCI",            0, 0x6F2E, transparent,  0, 1,   0, 0},
  {3,  "FDN",             0, 0x6F3B, linear_fixed, 0, 0,   0, 0},
  {4,  "SMS",             0, 0x6F3C, linear_fixed, 0, 0,   0, 0},
  {5,  "SMSP",            0, 0x6F3D, linear_fixed, 0, 0,   0, 0},
  {6,  "SMSS",            0, 0x6F3E, transparent,  0, 0,   0, 0},
  {7,  "SSFC",            0, 0x6F3F, transparent,  0, 0,   0, 0},
  {8,  "SPN",             0, 0x6F41, transparent,  0, 35,  0, 8},
  {9,  "MDN",             0, 0x6F44, linear_fixed, 0, 0,   0, 0},
  {10, "ECC",             0, 0x6F47, transparent,  0, 0,   0, 9},
  {11, "ME3GPDOPC",       0, 0x6F48, transparent,  0, 1,   0, 0},
  {12, "3GPDOPM",         0, 0x6F49, transparent,  0, 1,   0, 0},
  {13, "SIPCAP",          0, 0x6F4A, transparent,  0, 4,   0, 0},
  {14, "MIPCAP",          0, 0x6F4B, transparent,  0, 5,   0, 0},
  {15, "SIPUPP",          0, 0x6F4C, transparent,  0, 0,   0, 0},
  {16, "MIPUPP",          0, 0x6F4D, transparent,  0, 0,   0, 0},
  {17, "SIPSP",           0, 0x6F4E, transparent,  0, 1,   0, 0},
  {18, "MIPSP",           0, 0x6F4F, transparent,  0, 0,   0, 0},
  {19, "SIPPAPSS",        0, 0x6F50, transparent,  0, 0,   0, 0},
  {20, "PUZL",            0, 0,      transparent,  0, 0,   0, 0},
  {21, "MAXPUZL",         0, 0,      transparent,  0, 0,   0, 0},
  {22, "HRPDCAP",         0, 0x6F56, transparent,  0, 3,   0, 0},
  {23, "HRPDUPP",         0, 0x6F57, transparent,  0, 0,   0, 0},
  {24, "CSSPR",           0, 0x6F58, transparent,  0, 1,   0, 0},
  {25, "ATC",             0, 0x6F59, transparent,  0, 1,   0, 0},
  {26, "EPRL",            0, 0x6F5A, transparent,  0, 0,   0, 14},
  {27, "BCSMSCFG",        0, 0,      transparent,  0, 0,   0, 0},
  {28, "BCSMSPREF",       0, 0,      transparent,  0, 0,   0, 0},
  {29, "BCSMSTABLE",      0, 0,      transparent,  0, 0,   0, 0},
  {30, "BCSMSP",          0, 0x6F5E, linear_fixed, 0, 0,   0, 0},
  {31, "BAKPARA",         0, 0,      transparent,  0, 0,   0, 0},
  {32, "UPBAKPARA",       0, 0,      transparent,  0, 0,   0, 0},
  {33, "MMSN",            0, 0x6F65, linear_fixed, 0, 0,   0, 0},
  {34, "EXT8",            0, 0x6F66, linear_fixed, 0, 0,   0, 0},
  {35, "MMSICP",          0, 0x6F67, transparent,  0, 0,   0, 0},
  {36, "MMSUP",           0, 0x6F68, linear_fixed, 0, 0,   0, 0},
  {37, "MMSUCP",          0, 0x6F69, transparent,  0, 0,   0, 0},
  {38, "AUTH-CAPABILITY", 0, 0,      transparent,  0, 0,   0, 0},
  {39, "3GCIK_KEYS",      0, 0x6F6B, transparent,  0, 32,  0, 11},
  {40, "DCK",             0, 0,      transparent,  0, 0,   0, 0},
  {41, "GID1",            0, 0x6F6D, transparent,  0, 0,   0, 0},
  {42, "GID2",            0, 0x6F6E, transparent,  0, 0,   0, 0},
  {43, "CDMACNL",         0, 0,      transparent,  0, 0,   0, 0},
  {44, "SF-EUIMID",       0, 0x6F74, transparent,  0, 7,   0, 0},
  {45, "EST",             0, 0x6F75, transparent,  0, 0,   0, 15},
  {46, "HIDDEN-KEY",      0, 0x6F76, transparent,  0, 0,   0, 0},
  {47, "LCSVER",          0, 0,      transparent,  0, 0,   0, 0},
  {48, "LCSCP",           0, 0,      transparent,  0, 0,   0, 0},
  {49, "SDN",             0, 0x6F79, linear_fixed, 0, 0,   0, 0},
  {50, "EXT2",            0, 0x6F7A, linear_fixed, 0, 0,   0, 0},
  {51, "EXT3",            0, 0x6F7B, linear_fixed, 0, 0,   0, 0},
  {52, "ICI",             0, 0x6F7C, cyclic,       0, 0,   0, 16},
  {53, "OCI",             0, 0x6F7D, cyclic,       0, 0,   0, 17},
  {54, "EXT5",            0, 0x6F7E, linear_fixed, 0, 0,   0, 0},
  {55, "CCP2",            0, 0x6F7F, linear_fixed, 0, 0,   0, 18},
  {56, "APPLABELS",       0, 0,      transparent,  0, 0,   0, 0},
  {57, "MODEL",           0, 0x6F81, transparent,  0, 126, 0, 0},
  {58, "RC",              0, 0,      transparent,  0, 0,   0, 0},
  {59, "SMSCAP",          0, 0,      transparent,  0, 0,   0, 0},
  {60, "MIPFLAGS",        0, 0,      transparent,  0, 0,   0, 0},
  {61, "3GPDUPPEXT",      0, 0,      transparent,  0, 0,   0, 0},
  {62, "IPV6CAP",         0, 0,      transparent,  0, 0,   0, 0},
  {63, "TCPCONFIG",       0, 0,      transparent,  0, 0,   0, 0},
  {64, "DGC",             0, 0,      transparent,  0, 0,   0, 0},
  {65, "WAPBROWSERCP",    0, 0,      transparent,  0, 0,   0, 0},
  {66, "WAPBROWSERBM",    0, 0,      transparent,  0, 0,   0, 0},
  {67, "MMSCONFIG",       0, 0,      transparent,  0, 0,   0, 0},
  {68, "JDL",             0, 0,      transparent,  0, 0,   0, 0},
};
// clang-format on

}  // namespace

std::vector<FileTemplate> csim_templates() {
  return {
      {element::csim, 10, 1, Placing::application, Naa::csim, csim_rows},
      {element::opt_csim, 11, 1, Placing::addition, Naa::csim, opt_csim_rows},
  };
}

}  // namespace softcard::euicc::package
