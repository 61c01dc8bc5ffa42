// .xlsx files (ECMA-376).
#pragma once

#include <filesystem>
#include <memory>

#include "card-core/text/sheet.hpp"

namespace softcard {

/// By its first bytes. Throws Error for a spreadsheet in a format that softcard does not read.
bool is_workbook(const std::filesystem::path& path);

/// The first sheet that has the expected header. Throws Error.
std::unique_ptr<Sheet> open_workbook(const std::filesystem::path& path,
                                     const Sheet::Expectation& expected);

/// The bytes of a workbook with one sheet, in which every cell is text.
std::string workbook_of(const std::vector<std::vector<std::string>>& rows);

}  // namespace softcard
