// Measures through a real pcscd. docs/internals/performance.md explains each figure.
#include "tests/bench/parts.hpp"

int main(int argc, char** argv) try {
  using namespace softcard::bench;
  const softcard::test::TempFolder folder;
  const std::vector<std::pair<std::string, std::function<void(const fs::path&)>>> parts{
      {"commands", commands}, {"applications", own_applications},
      {"watched", watched},   {"events", events},
      {"start", start_up},    {"fixture", fixture},
      {"many", many_cards},   {"neighbours", neighbours},
      {"batch", batches},     {"large", large_batch},
      {"growth", growth},     {"esim", esim}};
  for (const auto& [name, part] : parts) {
    if (argc == 1 || std::find(argv + 1, argv + argc, name) != argv + argc) part(folder.path());
    std::fflush(stdout);
  }
} catch (const std::exception& failure) {
  std::fprintf(stderr, "%s\n", failure.what());
  return 1;
}
