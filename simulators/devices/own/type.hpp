#pragma once

#include "simulators/devices/catalogue.hpp"
#include "simulators/devices/own/map.hpp"

namespace fieldbench::own {

/// The model `modbus` with this map. Throws InputError.
DeviceType type_for(Map map);

}  // namespace fieldbench::own
