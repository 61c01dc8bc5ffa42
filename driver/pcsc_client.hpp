// The client side of PC/SC. Failures are thrown as Error.
#pragma once

#include <chrono>
#include <memory>

#include "softcard/card.hpp"

namespace softcard {

/// The name under which clients see a slot of the softcard reader.
std::string reader_name(unsigned slot);

/// Returns once pcscd shows a card in each of these readers.
void await_cards(const std::vector<std::string>& readers, std::chrono::milliseconds limit);

/// The card in the reader with this name, or else in the first one with this in its name.
std::unique_ptr<Card> connect_reader(const std::string& name);

}  // namespace softcard
