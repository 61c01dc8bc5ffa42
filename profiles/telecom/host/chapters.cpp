#include "profiles/telecom/host/chapters.hpp"

namespace softcard::telecom {

// Fixed dialling starts with the phone book or the services, and then selecting IMSI or LOCI would
// invalidate those. The services may also forbid switching the PIN off.
const std::vector<std::pair<Chapter, std::string_view>>& chapters() {
  static const std::vector<std::pair<Chapter, std::string_view>> all{
      {Chapter::number, "The issuer gives the blank its number, which no other card has."},
      {Chapter::identity, "The card gets an identity, by which the network knows the subscriber."},
      {Chapter::key,
       "It gets a secret key, to prove that identity. Only the network has a copy of it."},
      {Chapter::operator_name, "The operator puts in its name and its settings."},
      {Chapter::further_files, ""},
      {Chapter::phone_book, "Names and numbers go into the phone book."},
      {Chapter::messages, "The card also keeps text messages."},
      {Chapter::pin, "A PIN locks the card, so that only its holder can use it."},
      {Chapter::services, ""}};
  return all;
}

Chapter chapter_of(const Memory& memory, const Path& path, const StandardFiles& files) {
  static const std::map<std::string_view, Chapter> by_name{
      {"ICCID", Chapter::number},      {"IMSI", Chapter::identity},  {"MSISDN", Chapter::identity},
      {"IMPI", Chapter::identity},     {"IMPU", Chapter::identity},  {"DOMAIN", Chapter::identity},
      {"SPN", Chapter::operator_name}, {"ADN", Chapter::phone_book}, {"SMS", Chapter::messages},
      {"SST", Chapter::services}};
  if (is_in_phone_book(path)) return Chapter::phone_book;
  if (files.is_secret(memory, path)) return Chapter::key;
  const ElementaryFile* row = files.find(memory, path);
  const auto found = row != nullptr ? by_name.find(row->name) : by_name.end();
  return found != by_name.end() ? found->second : Chapter::further_files;
}

}  // namespace softcard::telecom
