#include "simulators/devices/catalogue.hpp"

#include "models/text.hpp"

namespace fieldbench {

const std::vector<DeviceType>& device_types() {
  static const std::vector<DeviceType> types{
      devices::jumo(),     devices::informator(), devices::dm2081(), devices::smartgas(),
      devices::combilog(), devices::mapped(),     devices::probe(),  devices::probe_ascii()};
  return types;
}

std::vector<const Protocol*> DeviceType::protocols() const {
  auto all = further_protocols;
  all.insert(all.begin(), protocol);
  return all;
}

bool DeviceType::speaks_modbus() const {
  return std::ranges::any_of(protocols(), &Protocol::carries_modbus);
}

Values DeviceType::values_with(const std::vector<Assignment>& settings) const {
  Values values(*properties);
  for (const auto& [id, value] : settings) values[id] = value;
  return values;
}

void DeviceType::check_modbus_tcp() const {
  if (speaks_modbus()) return;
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
