#pragma once

#include "simulators/protocols/modbus.hpp"
#include "simulators/protocols/modbus_vocabulary.hpp"

namespace fieldbench::modbus {

/// What RTU, ASCII and TCP have in common.
class Envelope : public Protocol {
 public:
  bool carries_modbus() const final { return true; }
  bool refuses(ByteView body) const final { return is_exception(body); }
  const Vocabulary& vocabulary() const final { return plain_vocabulary(); }
};

}  // namespace fieldbench::modbus
