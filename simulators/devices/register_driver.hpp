#pragma once

#include "simulators/devices/driver.hpp"
#include "simulators/devices/register_map.hpp"

namespace fieldbench {

/// Modbus functions 3, 6 and 16. They throw Refused for an exception, in the device's own words.
class RegisterClient {
 public:
  explicit RegisterClient(const Vocabulary& words) : words_(words) {}

  Bytes read(const Driver::Ask& ask, int address, int count) const;
  void write(const Driver::Ask& ask, int address, const Bytes& data) const;

 private:
  Bytes exchange(const Driver::Ask& ask, const Bytes& request, const Driver::Fits& fits) const;

  const Vocabulary& words_;
};

/// Reads and writes the values of a register map, one with each request.
class RegisterDriver : public Driver {
 public:
  explicit RegisterDriver(const RegisterMap& map) : map_(map) {}

  std::vector<Point> points() const override;
  Value read(const Ask& ask, const std::string& name) override;
  void write(const Ask& ask, const std::string& name, const Value& value) override;

 protected:
  const RegisterClient& client() const { return client_; }

 private:
  const RegisterMap& map_;
  RegisterClient client_{map_};
};

/// For a device that has no manual but the Modbus standard.
class StandardDriver : public RegisterDriver {
 public:
  StandardDriver(const RegisterMap& map, const Protocol& protocol)
      : RegisterDriver(map), protocol_(protocol) {}

  Manners manners() const override;
  std::string identify(const Ask& ask) override;

 private:
  const Protocol& protocol_;
};

}  // namespace fieldbench
