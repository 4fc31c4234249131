#pragma once

#include "simulators/devices/driver.hpp"
#include "simulators/devices/register_map.hpp"

namespace fieldbench {

/// Reads and writes the values of a register map, one with each request.
class RegisterDriver : public Driver {
 public:
  explicit RegisterDriver(const RegisterMap& map) : map_(map) {}

  std::vector<Point> points() const override;
  Value read(const Ask& ask, const std::string& name) const override;
  void write(const Ask& ask, const std::string& name, const Value& value) const override;

 protected:
  Bytes read_words(const Ask& ask, int address, int count) const;

 private:
  /// Throws Refused for an exception.
  Bytes exchange(const Ask& ask, const Bytes& request, const Fits& fits) const;

  const RegisterMap& map_;
};

}  // namespace fieldbench
