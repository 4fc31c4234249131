#pragma once

#include "models/property.hpp"

namespace fieldbench {

struct Sample {
  Duration time;
  double value;
};

/// In order of time, and never empty.
using Samples = std::vector<Sample>;

/// Reads "0s=7, 10s=7.5". Throws InputError.
Samples parse_samples(std::string_view text);

struct Signal;

struct SignalKind {
  std::string_view name;
  std::string_view summary;
  PropertyTable parameters;
  std::vector<std::string> required;  ///< The parameters that have no default.
  /// Depends on nothing but its arguments, so any way of getting to a time gives the same value.
  /// `source` is the value of the property that is followed.
  double (*value)(const Signal& signal, Duration elapsed, double source);
  /// When, after `elapsed`, it is next worked out; or `never`. Null if its source decides that.
  Duration (*next_change)(const Signal& signal, Duration elapsed);
};

const std::vector<SignalKind>& signal_kinds();

/// What an input does as device time passes.
struct Signal {
  struct Source {
    std::string device;
    PropertyId property = 0;
  };

  const SignalKind* kind;
  Values arguments;
  std::shared_ptr<const Samples> samples{};
  Source source{};  ///< Its device is empty if nothing is followed.
  std::uint64_t seed = 0;
};

}  // namespace fieldbench
