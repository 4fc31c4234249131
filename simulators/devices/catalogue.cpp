#include "simulators/devices/catalogue.hpp"

#include "models/text.hpp"

namespace fieldbench {

const std::vector<DeviceType>& device_types() {
  static const std::vector<DeviceType> types{devices::jumo(), devices::informator(),
                                             devices::dm2081(), devices::smartgas()};
  return types;
}

void DeviceType::check_modbus_tcp() const {
  if (protocol->carries_modbus()) return;
  throw InputError(std::string(name) +
                   " does not speak Modbus; for its own frames over TCP, use raw-tcp");
}

const Value* given_value(const std::vector<Assignment>& settings, PropertyId property) {
  const auto found =
      std::ranges::find(settings.rbegin(), settings.rend(), property, &Assignment::property);
  return found == settings.rend() ? nullptr : &found->value;
}

const DeviceType& device_type(std::string_view name) {
  return find_named(device_types(), &DeviceType::name, "model", name);
}

}  // namespace fieldbench
