#include "ifd-handler/wire/bundle.hpp"

#include <fstream>
#include <sstream>
#include <string_view>

namespace softcard {
namespace {

/// Gives no text unless `start` is there. Without an `end` after it, it gives all the rest.
std::string_view text_between(std::string_view text, std::string_view start, std::string_view end) {
  const std::size_t position = text.find(start);
  if (position == std::string_view::npos) return {};
  text.remove_prefix(position + start.size());
  return text.substr(0, text.find(end));
}

/// Of an array, this gives the first string. No value of ours has a letter that XML escapes.
std::string plist_string(std::string_view plist, const std::string& key) {
  const std::string_view value = text_between(plist, "<key>" + key + "</key>", "<key>");
  return std::string(text_between(value, "<string>", "</string>"));
}

}  // namespace

Bundle Bundle::read(const std::string& folder) {
  std::ostringstream content;
  content << std::ifstream(folder + "/Contents/Info.plist").rdbuf();
  const std::string plist = content.str();

  Bundle bundle{.vendor_id = plist_string(plist, "ifdVendorID"),
                .product_id = plist_string(plist, "ifdProductID")};
  const std::string device_name = plist_string(plist, "softcardDeviceName");
  if (!device_name.empty()) bundle.device_name = device_name;
  return bundle;
}

}  // namespace softcard
