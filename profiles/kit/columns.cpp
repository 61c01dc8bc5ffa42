#include "profiles/kit/columns.hpp"

#include "card-core/text/values.hpp"
#include "softcard/error.hpp"

namespace softcard {

std::string counted_up(std::string digits, std::size_t steps) {
  if (!is_digits(digits)) throw UsageError("only a number of the digits 0 to 9 can be counted up");
  for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit, steps /= 10) {
    steps += *digit - '0';
    *digit = static_cast<char>('0' + steps % 10);
  }
  if (steps != 0) throw UsageError("there are not that many numbers from the first one on");
  return digits;
}

}  // namespace softcard
