#pragma once

#include <string_view>
#include <utility>
#include <vector>

namespace fieldbench::combilog {

/// A linearisation: straight lines between points.
class Curve {
 public:
  /// Reads "4=0, 20=60", or nothing. Throws InputError.
  explicit Curve(std::string_view text = {});

  bool empty() const { return points_.empty(); }
  double first() const { return points_.front().first; }
  double last() const { return points_.back().first; }
  /// For a signal from `first` to `last`.
  double at(double signal) const;

 private:
  std::vector<std::pair<double, double>> points_;
};

/// The resistances of a Pt100 at -200 and 850 °C, between which IEC 60751 defines it.
inline constexpr double least_pt100_ohms = 18.52;
inline constexpr double most_pt100_ohms = 390.482;

double pt100_celsius(double ohms);

}  // namespace fieldbench::combilog
