// Offers and their events, in words and as JSON.
#pragma once

#include "driver/reports/json_value.hpp"
#include "driver/smdp/service.hpp"

namespace softcard::smdp {

Json json_of(const Service::Ticket& ticket);
Json json_of(const Event& event);

std::string words_of(const Event& event);

}  // namespace softcard::smdp
