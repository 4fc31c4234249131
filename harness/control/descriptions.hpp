#pragma once

// How the control API spells what a device is like.

#include "harness/report/json.hpp"
#include "harness/scenario/scenario.hpp"

namespace fieldbench {

Json property_json(const Property& property, const Value& value);
/// Without power, it is dark.
Json panel_json(const Panel& panel, bool powered);
/// Those that can strike such a device on that bus.
Json fault_kinds_json(const DeviceType& type, const BusSpec& bus);

}  // namespace fieldbench
