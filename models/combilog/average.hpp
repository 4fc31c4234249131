#pragma once

namespace fieldbench::combilog {

/// With the codes of section 11.6.2.
enum class Averaging { mean, north, sum, running_sum, vector_speed, vector_direction };

/// What one channel's samples come to in an averaging interval.
class Average {
 public:
  /// `partner` is the wind's direction for its speed, and its speed for its direction.
  void add(Averaging kind, float value, float partner) {
    ++count_;
    if (kind == Averaging::north || kind >= Averaging::vector_speed)
      return add_angle(kind, value, partner);
    sum_ += value;
  }

  /// Ends the interval. If it had no sample, a mean is `present`.
  float close(Averaging kind, float present);

 private:
  void add_angle(Averaging kind, float value, float partner);

  int count_ = 0;
  double sum_ = 0;
  double across_ = 0;  ///< The wind's second component; or the last direction, unwound.
};

}  // namespace fieldbench::combilog
