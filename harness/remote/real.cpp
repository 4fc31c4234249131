// Passes requests on to real devices.

#include <algorithm>

#include "harness/remote/remote.hpp"
#include "simulators/endpoints/event_loop.hpp"
#include "simulators/endpoints/link.hpp"
#include "simulators/protocols/modbus_rtu.hpp"
#include "simulators/protocols/modbus_tcp.hpp"

namespace fieldbench {
namespace {

constexpr Duration patience_with_a_connection = 1s;
constexpr std::size_t longest_reply = 2000;

class RealDevices final : public RemoteDevice {
 public:
  RealDevices(EventLoop& loop, const Protocol& protocol, const SerialSettings& settings,
              RemoteSpec where)
      : RemoteDevice(protocol),
        loop_(loop),
        theirs_(where.kind == "tcp" ? modbus::tcp() : protocol),
        settings_(settings),
        where_(std::move(where)) {
    if (!where_.place.empty()) open();
  }

 private:
  void open() {
    link_ =
        where_.kind == "serial"
            ? link_to_port(where_.place, settings_, where_.serial.direction)
            : link_to_server(TcpAddress::parse_server(where_.place), patience_with_a_connection,
                             where_.kind == "rfc2217" ? std::optional(settings_) : std::nullopt);
    watch_.emplace(loop_, link_->descriptor(), [this] { read(); });
  }

  void close() {
    watch_.reset();
    link_.reset();
  }

  /// Returns why it cannot.
  std::string send(const Frame& frame) {
    auto message = frame.content.message;
    if (message) message->transaction = ++transaction_;
    const bool as_it_is = frame.channel->serial && &theirs_ != &modbus::tcp();
    if (!as_it_is && !message) return {};
    const auto bytes = as_it_is ? frame.bytes : theirs_.encode(*message);
    echo_ = where_.serial.echo ? bytes.size() : 0;
    received_.clear();
    silence_.cancel();
    try {
      if (!link_) open();
      link_->send(bytes);
    } catch (const std::runtime_error& error) {
      close();
      return error.what();
    }
    timeout_.start(loop_.now() + where_.timeout +
                   settings_.characters(static_cast<double>(bytes.size())));
    return {};
  }

  std::string forward(const Frame& request, Listener listener) override {
    request_ = request;
    listener_ = std::move(listener);
    return send(request);
  }

  void pass_on(const Frame& frame) override { send(frame); }

  void read() {
    try {
      append(received_, link_->receive(loop_.now()));
    } catch (const LinkLost&) {
      close();
      return timeout_.start(loop_.now());
    }
    const auto echoed = std::min(echo_, received_.size());
    received_.erase(received_.begin(), received_.begin() + static_cast<std::ptrdiff_t>(echoed));
    echo_ -= echoed;
    if (received_.empty()) return;
    timeout_.cancel();
    const auto size = theirs_.leading_reply(received_);
    if (size && theirs_.decode_reply(ByteView(received_).first(*size)).message) deliver(*size);
    if (received_.size() > longest_reply) deliver(received_.size());
    // What is no frame by its content ends with a silence, which an adapter's latency may hide.
    const auto gap = std::min<Duration>(
        theirs_.patience().value_or(settings_.characters(modbus::characters_between_frames)),
        100ms);
    silence_.start(loop_.now() + gap + where_.serial.latency);
  }

  void deliver(std::size_t size) {
    const auto end = received_.begin() + static_cast<std::ptrdiff_t>(size);
    Bytes frame(received_.begin(), end);
    received_.erase(received_.begin(), end);
    // A gateway's master could make nothing of bytes that are no frame.
    if (!listener_ || size == 0) return;
    if (theirs_.name() != request_.protocol->name() && !theirs_.decode_reply(frame).message)
      return listener_({});
    listener_({translate(std::move(frame), theirs_, transaction_, request_)});
  }

  EventLoop& loop_;
  const Protocol& theirs_;
  SerialSettings settings_;
  RemoteSpec where_;
  std::unique_ptr<Link> link_;
  std::optional<ReadWatch> watch_;
  Frame request_;
  Listener listener_;
  Bytes received_;
  std::size_t echo_ = 0;
  std::uint16_t transaction_ = 0;
  Timer silence_{loop_, [this] { deliver(received_.size()); }};
  Timer timeout_{loop_, [this] {
                   if (listener_) listener_({});
                 }};
};

}  // namespace

DeviceSpec real_devices(const Protocol& protocol, const RemoteSpec& where) {
  if (&protocol == &modbus::tcp())
    throw InputError("expected a serial protocol; Modbus TCP is an endpoint for modbus-rtu");
  if (where.kind == "tcp" && !protocol.carries_modbus())
    throw InputError("tcp is Modbus TCP; for other frames over TCP, use raw-tcp");
  if (where.kind != "serial") TcpAddress::parse_server(where.place);
  return RemoteDevice::spec("real", protocol,
                            [&protocol, where](EventLoop& loop, const SerialSettings& settings) {
                              return std::make_unique<RealDevices>(loop, protocol, settings, where);
                            });
}

}  // namespace fieldbench
