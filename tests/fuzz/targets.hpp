// Each target takes any bytes. It may throw Error; whatever else escapes is a finding.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include "softcard/bytes.hpp"
#include "softcard/error.hpp"

namespace softcard::fuzz {

inline void require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "not true: %s\n", what);
  std::abort();
}

/// For what has no right to refuse.
template <class Action>
auto surely(Action action) {
  try {
    return action();
  } catch (const Error& failure) {
    std::fprintf(stderr, "refused: %s\n", failure.what());
    std::abort();
  }
}

// cards.cpp
void commands(std::string_view family, ByteView input);

/// The same on any family, and then the card is exported. That takes too long to do for each input.
void used_card_export(ByteView input);

/// The inputs that the scenarios make for one of these targets. Other targets get none.
std::vector<Bytes> command_seeds(std::string_view target);

// bound_package.cpp
void bound_package(ByteView input);
std::vector<Bytes> bound_package_seeds();

// copy.cpp
void copied_card(ByteView input);

// control.cpp
void control_requests(ByteView input);
void page_requests(ByteView input);

// words.cpp
void words_on_bent_card(ByteView input);

// key_files.cpp
void key_list(ByteView input);
void credentials(ByteView input);

// system_files.cpp
void system_files(ByteView input);

// smdp.cpp
void smdp_requests(ByteView input);

// links.cpp
void wire(ByteView input);
void served_answers(ByteView input);
void pin_pad(ByteView input);
void vpcd(ByteView input);

// card_files.cpp
std::filesystem::path as_file(ByteView input);
void image(ByteView input);
void description(ByteView input);
void import(ByteView input);
void recorded_card(ByteView input);

// package.cpp
void profile_package(ByteView input);

// phone.cpp
void at_commands(ByteView input);
void packets(ByteView input);

// users_files.cpp
void csv(ByteView input);
void workbook(ByteView input);
void contacts(ByteView input);
void script(ByteView input);
void capture(ByteView input);

}  // namespace softcard::fuzz
