#include "simulators/devices/register_driver.hpp"

#include <algorithm>

#include "simulators/protocols/modbus.hpp"
#include "simulators/protocols/modbus_rtu.hpp"

namespace fieldbench {

std::vector<Driver::Point> RegisterDriver::points() const {
  std::vector<Point> found;
  for (const auto& [address, entry] : map_.all()) {
    found.push_back({map_.properties()[entry.property], true, entry.writable});
  }
  return found;
}

Bytes RegisterClient::exchange(const Driver::Ask& ask, const Bytes& request,
                               const Driver::Fits& fits) const {
  auto reply = ask(request, [&](ByteView body) {
    return body[0] == (request[0] | modbus::exception_bit) ? body.size() == 2
                                                           : body[0] == request[0] && fits(body);
  });
  if (modbus::is_exception(reply)) throw Refused(words_.reply({0, request}, {0, reply}));
  return reply;
}

Bytes RegisterClient::read(const Driver::Ask& ask, int address, int count) const {
  Bytes request{modbus::read_holding_registers};
  append_word(request, address);
  append_word(request, count);
  const auto reply = exchange(ask, request, [&](ByteView body) {
    return std::ssize(body) == 2 + 2 * count && body[1] == 2 * count;
  });
  return {reply.begin() + 2, reply.end()};
}

Value RegisterDriver::read(const Ask& ask, const std::string& name) {
  const auto& entry = *map_.holder_of(map_.properties().id(name));
  return entry.decode(client_.read(ask, entry.address, entry.words()));
}

void RegisterDriver::write(const Ask& ask, const std::string& name, const Value& value) {
  const auto& entry = *map_.holder_of(map_.properties().id(name));
  client_.write(ask, entry.address, entry.encode(value));
}

void RegisterClient::write(const Driver::Ask& ask, int address, const Bytes& data) const {
  const bool single = data.size() == 2;
  Bytes request{single ? modbus::write_single_register : modbus::write_multiple_registers};
  append_word(request, address);
  if (!single) {
    append_word(request, data.size() / 2);
    request.push_back(static_cast<std::uint8_t>(data.size()));
  }
  append(request, data);
  exchange(ask, request,
           [&](ByteView body) { return std::ranges::equal(body, ByteView(request).first(5)); });
}

Driver::Manners StandardDriver::manners() const {
  return {.protocol = &protocol_,
          .timeout = 1s,
          .scan_timeout = 100ms,
          .pause = 0s,
          .highest_scanned = modbus::highest_unit,
          .has_broadcast = true,
          .usual = {}};
}

std::string StandardDriver::identify(const Ask& ask) {
  ask({modbus::read_holding_registers, 0, 0, 0, 1},
      [](ByteView body) { return (body[0] & 0x7F) == modbus::read_holding_registers; });
  return {};
}

}  // namespace fieldbench
