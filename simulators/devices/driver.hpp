#pragma once

#include <functional>
#include <stdexcept>

#include "models/property.hpp"
#include "simulators/protocols/protocol.hpp"

namespace fieldbench {

/// The device has answered, but with a refusal or an error code in place of a value.
class Refused : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The master's side of a device's command set: values by name. It does no I/O.
class Driver {
 public:
  /// Whether a reply's body is an answer to the request.
  using Fits = std::function<bool(ByteView reply)>;
  /// Sends a request's body, and returns that of the reply. Throws if none fits. After a
  /// broadcast it returns nothing.
  using Ask = std::function<Bytes(const Bytes& request, const Fits& fits)>;

  /// A value that is on the bus.
  struct Point {
    Property property;
    bool readable = true;
    bool writable = false;
  };

  /// How its manual has a master behave.
  struct Manners {
    const Protocol* protocol;
    Duration timeout;
    Duration scan_timeout;  ///< A little more than the slowest reply.
    Duration pause;         ///< Before each request, beyond the protocol's own silence.
    int highest_scanned;
    bool has_broadcast;
    std::vector<std::string> usual;  ///< What is read if nothing is named.
    int own_address = 0;             ///< Where frames name the master.
  };

  virtual ~Driver() = default;

  virtual Manners manners() const = 0;
  virtual std::vector<Point> points() const = 0;
  // These throw Refused.
  virtual Value read(const Ask& ask, const std::string& name) const = 0;
  virtual void write(const Ask& ask, const std::string& name, const Value& value) const = 0;
  /// Asks something that every such device answers. Returns what that tells of it, or nothing.
  virtual std::string identify(const Ask& ask) const = 0;
};

}  // namespace fieldbench
