#pragma once

#include <filesystem>

#include "harness/scenario/scenario.hpp"

namespace fieldbench::fuzz {

/// Gives bytes to a part of the bench. Any end but a return or an InputError is a finding.
struct Target {
  std::string_view name;
  /// Returns whether the input was taken as good.
  bool (*run)(ByteView input);
  /// Good inputs to start from.
  std::vector<Bytes> (*seeds)();

  bool takes(ByteView input) const;
};

const std::vector<Target>& targets();

// In the other files of this folder.
Target line();
Target replies();
Target formula();
Target scenario();
Target csv();
Target capture();
Target state();

/// A file of the project's.
std::filesystem::path source(std::string_view path);
/// A device with its settings, after its first moment.
std::unique_ptr<Device> switch_on(const DeviceSpec& spec);

}  // namespace fieldbench::fuzz
