// The least that a command or a write can cost, which the figures are ratios to.
#pragma once

#include "tests/bench/parts.hpp"

namespace softcard::bench {

void add_reader(const Pcscd& pcscd, const std::string& name, const std::string& device,
                const fs::path& library);

/// Adds the reader "hop", whose handler passes each command to a process that only says 9000.
void add_bare_hop(const Pcscd& pcscd, const fs::path& folder);

/// Gives work that writes one block and waits for the disk.
std::function<void()> durable_write(const fs::path& folder);

}  // namespace softcard::bench
