// A SIM's settings that are not kept in its files.
#pragma once

#include "profiles/kit/setting.hpp"

namespace softcard::gsm {

Setting strict_setting();
Setting memory_setting();
Setting algorithm_setting();
Setting adm_setting(unsigned number);
Setting adm1_level_setting();

}  // namespace softcard::gsm
