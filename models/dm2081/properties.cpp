// Factory values are those of chapter 8 of the manual, version 6.0; ranges those of 11 and 13.

#include "models/dm2081/dm2081.hpp"

namespace fieldbench::dm2081 {
namespace {

using Role = Property::Role;
constexpr auto flag = Property::flag;
constexpr auto integer = Property::integer;
constexpr auto quantity = Property::quantity;

PropertyTable build_table() {
  PropertyTable table;
  const auto for_each_channel = [&](Role role, const std::vector<Property>& rows) {
    table.add(role, rows, "{name}{n}", channel_count);
  };
  auto version = Property::text("version", "The software's");
  version.initial = Value(std::string("V2.1"));

  table.add(Role::option,
            {Property::duration("reply_delay", 2ms, 0ms, 1s, "From the request's end to the reply"),
             integer("uv_sensor_at", 2, 0, 254, "", "The UV sensor's own address; 0 for none")});
  for_each_channel(Role::input, {quantity("current", 0, 0, 2000, "mA", "Through the lamp")});
  table.add(Role::input, {quantity("supply", 24, 0, 51.1, "V", "Supply voltage"),
                          quantity("uv_intensity", 500, 0, 1e6, "",
                                   "At the UV sensor, in counts of its range 0")});
  for_each_channel(Role::counter, {integer("hours", 0, 0, 0xFFFF, "h", "Running hours"),
                                   integer("seconds", 0, 0, 3599, "s", "Beyond the hours"),
                                   integer("switch_ons", 0, 0, 0xFFFF, "", "Of the lamp")});
  table.add(Role::reading,
            {uptime_property(), version, flag("asleep", false, "The supply is too low"),
             flag("starting", true, "The start delay is running"),
             flag("fault", false, "There is a fault or a warning"),
             flag("relay", false, "The fault relay is energised"),
             integer("uv_raw", 0, 0, 1023, "", "The UV sensor's converter"),
             integer("uv_percent", 0, 0, 1023, "%", "UV output, against the last calibration"),
             Property::choice("uv_state", 0, numbered({"off", "good", "low", "missing"}),
                              "Of the UV sensor"),
             flag("wire_break", false, "The UV sensor's lead is broken")});
  for_each_channel(Role::reading, {integer("measured", 0, 0, 1200, "mA", "The current as measured"),
                                   integer("status", 0, 0, 15, "",
                                           "Bit 0: enabled; 1: undercurrent; 2: hours; 3: lamp on"),
                                   flag("lamp_failure", false, "The lamp has failed")});
  table.add(Role::action, {flag("factory_reset", false, "Resets all settings and counters"),
                           flag("calibrate_uv", false, "Takes the present UV output as 100 %")});
  for_each_channel(Role::setting,
                   {flag("enabled", false, "The channel is watched"),
                    integer("threshold", 250, 0, 0xFFFF, "mA", "A higher current is good")});
  table.add(Role::setting,
            {integer("address", 1, 1, 254, "", "On the bus"),
             integer("hours_limit", 12000, 0, 0xFFFF, "h", "For the hours warning"),
             integer("hysteresis", 20, 0, 255, "mA", "Below the threshold"),
             integer("start_delay", 5, 0, 255, "s", "Without faults, from the next start"),
             flag("relay_on_fault", true, "A fault energises the relay; else it releases it"),
             flag("uv_enabled", false, "It polls the UV sensor, and answers no master"),
             integer("uv_address", 2, 1, 254, "", "Where it looks for the UV sensor"),
             integer("uv_range", 0, 0, 3, "", "Each is a quarter as sensitive as the last"),
             integer("uv_threshold", 80, 0, 100, "%", "Less is a fault"),
             integer("uv_reference", 500, 100, 950, "", "uv_raw at 100 %")});
  return table;
}

}  // namespace

const PropertyTable& property_table() {
  static const PropertyTable table = build_table();
  return table;
}

}  // namespace fieldbench::dm2081
