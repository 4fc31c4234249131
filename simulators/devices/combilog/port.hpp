#pragma once

#include "simulators/line/device.hpp"

namespace fieldbench::combilog {

/// A new logger, on the bus that stands for each of its interfaces that is given no port.
std::unique_ptr<Device> make_device();

}  // namespace fieldbench::combilog
