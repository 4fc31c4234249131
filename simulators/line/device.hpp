#pragma once

#include <memory>

#include "models/model.hpp"
#include "simulators/protocols/protocol.hpp"

namespace fieldbench {

/// A reply's body, or the reason why the device gives none.
struct Response {
  Bytes body;
  std::string silence{};

  static Response silent(std::string why) { return {{}, std::move(why)}; }
};

struct DeviceTiming {
  Duration end_of_frame;           ///< The silence after which the device takes a frame as ended.
  Duration processing;             ///< From then to the reply.
  Duration longest_processing;     ///< That its manual allows.
  double characters_within_frame;  ///< The longest silence in a request, if silence ends frames.
};

/// A model with its command set.
class Device {
 public:
  virtual ~Device() = default;

  virtual Model& model() = 0;
  /// The envelope as this device spells it, if that depends on its settings; else null.
  virtual const Protocol* dialect() const { return nullptr; }
  virtual DeviceTiming timing() const = 0;
  /// Carries out a request that is addressed to this device, or broadcast.
  virtual Response handle(const Message& request) = 0;
  /// Outlives the device.
  virtual const Vocabulary& vocabulary() const = 0;

  /// Gives it the address that it has until that is changed, if it can be.
  virtual void install(int address) { address_ = address; }
  virtual int address() const { return address_; }

 private:
  int address_ = 0;
};

}  // namespace fieldbench
