// The client side of PC/SC. Failures are thrown as Error.
#pragma once

#include <chrono>
#include <memory>
#include <optional>

#include "softcard/card.hpp"

namespace softcard {

/// The name under which clients see a slot of the softcard reader.
std::string reader_name(unsigned slot);

std::vector<std::string> reader_names();

/// The slots of the softcard reader that the system shows, in their order.
std::vector<std::string> softcard_readers();

/// Nothing if the reader is in exclusive use.
std::optional<std::uint32_t> handler_version(const std::string& reader);

/// Returns once pcscd shows a card in each of these readers.
void await_cards(const std::vector<std::string>& readers, std::chrono::milliseconds limit);

/// The card in the reader with this name, or else in the first one with this in its name.
std::unique_ptr<Card> connect_reader(const std::string& name);

}  // namespace softcard
