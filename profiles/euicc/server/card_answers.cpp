#include "profiles/euicc/server/card_answers.hpp"

#include <fmt/format.h>

#include <map>

#include "profiles/euicc/card/protocol/tags.hpp"
#include "profiles/euicc/server/es9plus.hpp"

namespace softcard::euicc::server {
namespace {

/// The keys are the numbers of the type in SGP.22's ASN.1.
using CodeWords = std::map<std::uint32_t, std::string_view>;

const CodeWords authenticate_error_codes{
    {1, "the server's certificate is invalid"},
    {2, "the server's signature is invalid"},
    {3, "the card does not have the server's curve"},
    {4, "the card has given out no challenge"},
    {5, "the server's certificate has the wrong role"},
    {6, "the challenge is not the card's latest"},
    {7, "the card does not know the server's CI"},
};

const CodeWords download_error_codes{
    {1, "the server's certificate is invalid"},       {2, "the server's signature is invalid"},
    {3, "the card does not have the server's curve"}, {4, "the card has authenticated no server"},
    {5, "the card is in another transaction"},
};

const CodeWords cancel_error_codes{{5, "the card is not in this transaction"}};

const CodeWords error_reasons{
    {1, "a value in the bound package is wrong"},
    {2, "the bound package's signature is invalid"},
    {3, "the bound package is for another transaction"},
    {4, "the card does not have this kind of session key"},
    {5, "the card does not have this operation"},
    {6, "the card takes no profile of this class"},
    {7, "the bound package is malformed"},
    {8, "a MAC in the bound package is wrong"},
    {9, "the card already has a profile with this ICCID"},
    {10, "the card has no room for the profile"},
    {11, "the installation was interrupted"},
    {12, "the card cannot install an element of the profile package"},
    {13, "the ICCID or the owner in the metadata differs from the profile's files"},
    {14, "a test profile must have a test key"},
    {15,
     "the card does not allow the profile's policy rules; no_disabling also needs a card without "
     "an operational profile"},
};

const CodeWords cancel_session_reasons{
    {0, "the user has rejected it"},
    {1, "the user has postponed it"},
    {2, "the user has not answered in time"},
    {3, "its policy rules are not allowed"},
    {4, "its metadata differs"},
    {5, "the bound package could not be loaded"},
};

const CodeWords enable_results{
    {1, "the card does not have it"},
    {2, "it is enabled already"},
    {3, "a policy rule forbids disabling the profile that is enabled"},
    {4, "a test profile is enabled, and must be disabled first"},
    {5, "the card's toolkit is busy"},
};

const CodeWords disable_results{
    {1, "the card does not have it"},
    {2, "it is disabled already"},
    {3, "a policy rule forbids that"},
    {5, "the card's toolkit is busy"},
};

const CodeWords element_statuses{
    {1, "is not supported"},
    {2, "met a memory failure"},
    {3, "has a bad value"},
    {4, "does not fit"},
    {5, "is malformed"},
    {6, "has an unknown tag"},
    {7, "needs another runtime"},
    {8, "needs a library"},
    {9, "has an unknown template"},
    {10, "needs a feature that the card lacks"},
    {11, "lacks its PIN"},
    {31, "is of another major version"},
};

std::string words_for(const CodeWords& known, std::uint32_t code) {
  const auto found = known.find(code);
  return found != known.end() ? std::string(found->second) : fmt::format("code {}", code);
}

[[noreturn]] void refuse_for_card(const char* function, const std::string& words) {
  throw Refused(status::euicc_has_failed,
                fmt::format("the card has refused {}: {}", function, words));
}

der::Element success_in(const der::Element& answer, const char* function, const CodeWords& codes) {
  const der::Element outcome = answer.choice();
  if (outcome.tag == der::group(0)) return outcome;
  refuse_for_card(function, words_for(codes, answer.at(der::group(1)).at(der::integer).number()));
}

/// Names the last element that a simaResponse finds fault with. That field only adds to the reason,
/// so a malformed one is passed over.
std::string failed_element(ByteView responses) try {
  std::string words;
  for (const der::Element& response : der::elements_in(responses)) {
    for (const der::Element& entry : response.at(der::group(0)).children()) {
      const std::uint32_t code = entry.at(der::field(0)).number();
      if (code == 0) continue;
      const std::optional<der::Element> number = entry.find(der::field(1));
      const std::string which = number ? fmt::format("element {}", number->number()) : "it";
      words = fmt::format(" ({} {})", which, words_for(element_statuses, code));
    }
  }
  return words;
} catch (const der::Malformed&) {
  return "";
}

}  // namespace

der::Element authenticate_response_ok(ByteView answer) {
  return success_in(der::Element::parse(answer, tag::authenticate_server), "AuthenticateServer",
                    authenticate_error_codes);
}

der::Element prepare_download_response_ok(ByteView answer) {
  return success_in(der::Element::parse(answer, tag::prepare_download), "PrepareDownload",
                    download_error_codes);
}

der::Element cancel_session_response_ok(ByteView answer) {
  const der::Element response = der::Element::parse(answer, tag::cancel_session);
  const der::Element outcome = response.choice();
  if (outcome.tag == der::group(0)) return outcome;
  const std::uint32_t code = response.at(der::field(1)).number();
  refuse_for_card("CancelSession", words_for(cancel_error_codes, code));
}

std::optional<std::string> installation_failure(const der::Element& result) {
  const der::Element final_result = result.at(tag::installation_result_data).at(der::group(2));
  if (final_result.choice().tag == der::group(0)) return std::nullopt;
  const der::Element error = final_result.at(der::group(1));
  const std::string reason = words_for(error_reasons, error.at(der::field(1)).number());
  const std::optional<der::Element> responses = error.find(der::field(2));
  return responses ? reason + failed_element(responses->value) : reason;
}

std::string cancellation_words(std::uint32_t reason) {
  return words_for(cancel_session_reasons, reason);
}

std::string enabling_failure_words(std::uint32_t result) {
  return words_for(enable_results, result);
}

std::string disabling_failure_words(std::uint32_t result) {
  return words_for(disable_results, result);
}

}  // namespace softcard::euicc::server
