// Faults inside a device, or at its sensors. What follows from them is up to its model.

#include <fmt/core.h>

#include "simulators/line/bus.hpp"
#include "simulators/line/faults/catalogue.hpp"

namespace fieldbench::faults {
namespace {

std::unique_ptr<Condition> keep_defect(Bus& bus, Fault& fault) {
  const auto flag = fault.kind->defect(fault);
  bus.set_defect(fault.device, flag, true);
  return until([&bus, device = fault.device, flag] { bus.set_defect(device, flag, false); });
}

std::string broken_wire(const Fault& fault) {
  const auto& input = fault.arguments["input"];
  return (input.flag() ? fault.kind->parameters[0].format(input) + "_" : "") + "wire_break";
}

std::string failed_lamp(const Fault& fault) {
  return fmt::format("lamp_failure{}", fault.arguments["channel"].integer());
}

}  // namespace

std::vector<FaultKind> defects() {
  return {
      {.name = "wire-break",
       .summary = "The lead to the device's sensor is broken. Its page tells how it shows that.",
       .parameters = {Property::choice(
           "input", 0, numbered({"main", "temperature", "option1", "option2", "option3"}),
           "Of a JUMO")},
       .begin = keep_defect,
       .defect = broken_wire},
      {.name = "lamp-failure",
       .summary = "A lamp at a DM2081.1 draws no current.",
       .parameters = {Property::integer("channel", 1, 1, 8, "", "Its channel")},
       .begin = keep_defect,
       .defect = failed_lamp},
  };
}

}  // namespace fieldbench::faults
