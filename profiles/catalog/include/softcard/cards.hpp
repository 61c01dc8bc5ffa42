// Cards to hold in a program of your own, without pcscd. Failures are thrown as softcard::Error.
#pragma once

#include <filesystem>
#include <map>
#include <memory>

#include "softcard/card.hpp"
#include "softcard/error.hpp"

namespace softcard {

/// What `--set` takes, such as {{"imsi", "001010000000042"}}.
using Settings = std::map<std::string, std::string>;

/// A fresh, powered card that lives in memory only. In place of a template's name, here and
/// below, the path of a description will do.
std::unique_ptr<Card> make_card(std::string_view template_name, const Settings& settings = {});

/// Writes a fresh card to an image that must not exist yet.
void make_image(const std::filesystem::path& image, std::string_view template_name,
                const Settings& settings = {});

/// The powered card of an image. It holds the image, and writes to it, until it is destroyed.
std::unique_ptr<Card> open_card(const std::filesystem::path& image);

}  // namespace softcard
