#pragma once

#include <deque>
#include <string>
#include <vector>

namespace fieldbench {

/// What a master has printed, as numbered lines. The oldest go when there is too much.
class Output {
 public:
  static constexpr std::size_t longest_line = 64 << 10;
  static constexpr std::size_t most_bytes = 8 << 20;

  void add(std::string_view text);
  /// Takes what has no line end as a line.
  void end_line();

  /// The lines that are kept have the numbers from `begin` to before `end`.
  std::size_t begin() const { return dropped_; }
  std::size_t end() const { return dropped_ + lines_.size(); }
  const std::string& line(std::size_t number) const { return lines_[number - dropped_]; }

  /// With the line that has no end yet.
  std::vector<std::string> tail(std::size_t count) const;

 private:
  std::deque<std::string> lines_;
  std::string partial_;
  std::size_t dropped_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace fieldbench
