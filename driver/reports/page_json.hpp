// What a card's family has to show, in the few shapes that the page knows. Those are declared in
// driver/web/assets/types.d.ts.
#pragma once

#include "driver/reports/json_value.hpp"
#include "profiles/kit/picture.hpp"
#include "profiles/kit/view.hpp"

namespace softcard::json {

/// An item is marked as changed if there is an earlier picture, and that lacks it.
Json picture(const Picture& now, const Picture* earlier = nullptr);

/// Gives what a card has beside its own files: its applications, those that functions serve, and
/// its profiles.
Json parts(const CardView& view, const std::optional<CardView>& enabled_profile,
           const std::vector<Bytes>& served_aids);

}  // namespace softcard::json
