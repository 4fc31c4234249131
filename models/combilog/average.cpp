#include "models/combilog/average.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "models/combilog/formula.hpp"

namespace fieldbench::combilog {
namespace {

constexpr double degree = std::numbers::pi / 180;

/// From 0 up to, but not including, 360.
double on_compass(double degrees) {
  const auto turned = static_cast<float>(degrees - 360 * std::floor(degrees / 360));
  return turned < 360 ? turned : 0;
}

}  // namespace

void Average::add_angle(Averaging kind, float value, float partner) {
  if (kind == Averaging::north) {
    // The vane takes the short way from one sample to the next.
    across_ = count_ == 1 ? value : across_ + std::remainder(value - across_, 360);
    sum_ += across_;
    return;
  }
  // Appendix G.
  const double speed = kind == Averaging::vector_speed ? value : partner;
  const double angle = (kind == Averaging::vector_speed ? partner : value) * degree;
  sum_ += speed * std::cos(angle);
  across_ += speed * std::sin(angle);
}

float Average::close(Averaging kind, float present) {
  double result = sum_;
  if (kind == Averaging::mean) result = sum_ / count_;
  if (kind == Averaging::north) result = on_compass(sum_ / count_);
  if (kind == Averaging::vector_speed) result = std::hypot(sum_, across_) / count_;
  if (kind == Averaging::vector_direction)
    result = sum_ == 0 ? 0 : on_compass(std::atan2(across_, sum_) / degree);
  if (count_ == 0 && kind != Averaging::sum && kind != Averaging::running_sum) result = present;
  if (kind != Averaging::running_sum) *this = {};
  count_ = 0;
  return static_cast<float>(std::clamp<double>(result, -largest_value, largest_value));
}

}  // namespace fieldbench::combilog
