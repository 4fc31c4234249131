#pragma once

#include "harness/scenario/scenario.hpp"
#include "harness/scenario/xml.hpp"

namespace fieldbench {

struct LoadedDevice {
  DeviceSpec spec;
  std::vector<Element> signals;  ///< Left for later: they may follow a device that is yet to come.
  std::unique_ptr<XmlFile> example;  ///< Which some of those are in.
};

/// A <device> element, with all that is in it.
LoadedDevice load_device(const Element& element);

/// Refuses a text that is empty.
std::string nonempty(std::string_view text);
/// An element with only `host` and `port`.
TcpAddress read_address(const Element& element);

}  // namespace fieldbench
