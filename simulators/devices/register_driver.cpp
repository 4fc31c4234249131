#include "simulators/devices/register_driver.hpp"

#include <algorithm>

#include "simulators/protocols/modbus.hpp"

namespace fieldbench {

std::vector<Driver::Point> RegisterDriver::points() const {
  std::vector<Point> found;
  for (const auto& [address, entry] : map_.all()) {
    found.push_back({map_.properties()[entry.property], true, entry.writable});
  }
  return found;
}

Bytes RegisterDriver::exchange(const Ask& ask, const Bytes& request, const Fits& fits) const {
  auto reply = ask(request, [&](ByteView body) {
    return body[0] == (request[0] | modbus::exception_bit) ? body.size() == 2
                                                           : body[0] == request[0] && fits(body);
  });
  if (modbus::is_exception(reply)) throw Refused(map_.reply({0, request}, {0, reply}));
  return reply;
}

Bytes RegisterDriver::read_words(const Ask& ask, int address, int count) const {
  Bytes request{modbus::read_holding_registers};
  append_word(request, address);
  append_word(request, count);
  const auto reply = exchange(ask, request, [&](ByteView body) {
    return std::ssize(body) == 2 + 2 * count && body[1] == 2 * count;
  });
  return {reply.begin() + 2, reply.end()};
}

Value RegisterDriver::read(const Ask& ask, const std::string& name) const {
  const auto& entry = *map_.holder_of(map_.properties().id(name));
  return entry.decode(read_words(ask, entry.address, entry.words()));
}

void RegisterDriver::write(const Ask& ask, const std::string& name, const Value& value) const {
  const auto& entry = *map_.holder_of(map_.properties().id(name));
  const auto data = entry.encode(value);
  const bool single = entry.words() == 1;
  Bytes request{single ? modbus::write_single_register : modbus::write_multiple_registers};
  append_word(request, entry.address);
  if (!single) {
    append_word(request, entry.words());
    request.push_back(static_cast<std::uint8_t>(data.size()));
  }
  append(request, data);
  exchange(ask, request,
           [&](ByteView body) { return std::ranges::equal(body, ByteView(request).first(5)); });
}

}  // namespace fieldbench
