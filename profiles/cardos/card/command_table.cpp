#include "profiles/cardos/card/command_table.hpp"

#include "profiles/cardos/card/commands/commands.hpp"

namespace softcard::cardos {
namespace {

using namespace rule;

constexpr unsigned in_use = administration | operational;
constexpr unsigned in_production = manufacturing | initialization | personalization;
constexpr unsigned every_phase = in_production | in_use | erase_in_progress | death;

// clang-format off
constexpr Row table[] = {  // Tables 2.2.3-1 and 3.1-1
  {0x00, 0x44, "ACTIVATE FILE",               in_use | zero_p1_p2 | no_data | deactivated_too,      nullptr,                activate_file},
  {0x00, 0xE2, "APPEND RECORD",               in_use | sm_xch,                                      find_ef,                append_record},
  {0x80, 0x24, "CHANGE KEY",                  in_production | sm_x4h,                               nullptr,                change_key},
  {0x00, 0x24, "CHANGE REFERENCE DATA",       in_use | sm_xch,                                      find_object_to_change,  change_reference_data},
  {0x00, 0xE0, "CREATE FILE",                 administration | sm_xch | zero_p1_p2,                 find_parent,            create_file},
  {0x00, 0x04, "DEACTIVATE FILE",             in_use | zero_p1_p2 | no_data | deactivated_too,      nullptr,                deactivate_file},
  {0x80, 0x30, "DECREASE",                    in_use | sm_xch,                                      find_ef,                decrease},
  {0x00, 0xE4, "DELETE FILE",                 administration | sm_xch | zero_p1_p2 | sole_channel,  find_deleting_parent,   delete_file,           Feature::delete_file},
  {0x80, 0x16, "DIRECTORY",                   in_use | no_data,                                     nullptr,                directory,             Feature::pcsc_commands},
  {0x80, 0x06, "ERASE FILES",                 in_production | administration | erase_in_progress |
                                              sm_x4h | zero_p1_p2 | sole_channel | anywhere,        nullptr,                erase_files},
  {0x00, 0x82, "EXTERNAL AUTHENTICATE",       in_use | sm_xch | deactivated_on_m400,                find_test,              external_authenticate},
  {0x80, 0x40, "FORMAT",                      manufacturing | sm_x4h,                               nullptr,                format},
  {0x00, 0x46, "GENERATE KEY PAIR",           administration | sm_xch,                              find_generating_df,     generate_key_pair,     Feature::generate_key_pair},
  {0x00, 0x84, "GET CHALLENGE",               in_use | zero_p1_p2 | no_data | anywhere,             nullptr,                get_challenge},
  {0x00, 0xCA, "GET DATA",                    every_phase | no_data | anywhere,                     nullptr,                get_data},
  {0x80, 0x86, "GIVE RANDOM",                 in_use | zero_p1_p2 | anywhere,                       nullptr,                give_random},
  {0x80, 0x32, "INCREASE",                    in_use | sm_xch,                                      find_ef,                increase},
  {0x80, 0x02, "INITIALIZE EEPROM",           initialization | sm_x4h,                              nullptr,                initialize_eeprom},
  {0x80, 0x00, "INITIALIZE END",              initialization | sm_x4h | zero_p1_p2,                 nullptr,                initialize_end},
  {0x00, 0x88, "INTERNAL AUTHENTICATE",       in_use | sm_xch | deactivated_on_m400,                find_auth_key,          internal_authenticate},
  {0x80, 0x20, "LOAD EXECUTABLE",             initialization | administration | sm_x4h,             nullptr,                load_executable},
  {0x00, 0x70, "MANAGE CHANNEL",              in_use | no_data | anywhere,                          nullptr,                manage_channel,        Feature::manage_channel},
  {0x00, 0x22, "MANAGE SECURITY ENVIRONMENT", in_use,                                               nullptr,                manage_security_environment},
  {0x00, 0x2A, "PERFORM SECURITY OPERATION",  in_use | sm_xch | chains,                             find_operation_key,     perform_security_operation},
  {0x80, 0x08, "PERSONALIZE",                 personalization | sm_x4h,                             nullptr,                personalize},
  {0x80, 0x10, "PHASE CONTROL",               in_use | zero_p1_p2 | no_data,                        nullptr,                phase_control},
  {0x00, 0xDA, "PUT DATA",                    administration | sm_xch | sole_channel,               find_data_holder,       put_data},
  {0x00, 0xB0, "READ BINARY",                 in_use | sm_xch | no_data,                            find_ef,                read_binary},
  {0x00, 0xB2, "READ RECORD",                 in_use | sm_xch | no_data,                            find_ef,                read_record},
  {0x00, 0x2C, "RESET RETRY COUNTER",         in_use | sm_xch | deactivated_on_m400,                find_object_to_unblock, reset_retry_counter},
  {0x80, 0xEA, "RESET SECURITY STATUS",       in_use | no_data | anywhere,                          nullptr,                reset_security_status, Feature::pcsc_commands},
  {0x00, 0xA4, "SELECT FILE",                 in_use | anywhere,                                    nullptr,                select_file},
  {0x80, 0xE4, "UNINSTALL PACKAGE",           initialization | administration | sm_x4h | zero_p1_p2 |
                                              sole_channel,                                         nullptr,                uninstall_package,     Feature::uninstall_package},
  {0x00, 0xD6, "UPDATE BINARY",               in_use | sm_xch,                                      find_ef,                update_binary},
  {0x00, 0xDC, "UPDATE RECORD",               in_use | sm_xch,                                      find_ef,                update_record},
  {0x00, 0x20, "VERIFY",                      in_use | sm_xch | deactivated_on_m400,                find_test,              verify_pin},
};
// clang-format on

}  // namespace

bool Row::allowed_in(Phase phase) const {
  return says(1U << (std::ranges::find(all_phases, phase) - all_phases.begin()) & every_phase);
}

const Row* find_row(std::uint8_t cla, std::uint8_t ins) {
  const Row* row = std::ranges::find_if(
      table, [&](const Row& each) { return each.ins == ins && each.cla == (cla & 0x80); });
  return row != std::end(table) ? row : nullptr;
}

}  // namespace softcard::cardos
