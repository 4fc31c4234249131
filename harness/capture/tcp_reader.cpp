// Modbus TCP, from a capture by tcpdump or Wireshark.

#include <arpa/inet.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "harness/capture/capture.hpp"
#include "harness/capture/libpcap.hpp"
#include "harness/report/console.hpp"
#include "models/error.hpp"
#include "simulators/protocols/modbus_tcp.hpp"

namespace fieldbench {
namespace {

constexpr std::uint8_t fin = 1;
constexpr std::uint8_t syn = 2;
constexpr std::uint8_t rst = 4;
/// Of a time stamp, against the moment at which the master saw or sent it.
constexpr Duration uncertainty = 1ms;
constexpr std::size_t most_held = 64;

struct Segment {
  std::array<std::string, 2> hosts;  ///< From and to.
  std::array<int, 2> ports;
  std::uint32_t sequence;
  std::uint8_t flags;
  ByteView data;
  std::size_t length;  ///< More than `data`, if the capture has cut it short.
};

std::optional<std::size_t> link_header(int type, ByteView packet) {
  if (type == DLT_EN10MB) return packet.size() > 18 && word_at(packet, 12) == 0x8100 ? 18 : 14;
  if (type == DLT_LINUX_SLL) return 16;
  if (type == DLT_LINUX_SLL2) return 20;
  if (type == DLT_NULL || type == DLT_LOOP) return 4;
  return type == DLT_RAW || type == DLT_IPV4 || type == DLT_IPV6 ? std::optional<std::size_t>(0)
                                                                 : std::nullopt;
}

std::optional<Segment> segment_in(ByteView ip) {
  if (ip.size() < 40) return std::nullopt;
  const bool six = ip[0] >> 4 == 6;
  const std::size_t head = six ? 40 : 4 * (ip[0] & 15);
  const std::size_t total = six                   ? 40 + word_at(ip, 4)
                            : word_at(ip, 2) != 0 ? word_at(ip, 2)
                                                  : ip.size();
  if ((!six && ip[0] >> 4 != 4) || ip[six ? 6 : 9] != IPPROTO_TCP || ip.size() < head + 20)
    return std::nullopt;
  const auto tcp = ip.subspan(head);
  const std::size_t start = head + std::size_t{4} * (tcp[12] >> 4);
  if (start > std::min(total, ip.size())) return std::nullopt;
  const auto host = [&](std::size_t offset) {
    std::array<char, INET6_ADDRSTRLEN> text{};
    return std::string(inet_ntop(six ? AF_INET6 : AF_INET, &ip[offset], text.data(), text.size()));
  };
  return Segment{{host(six ? 8 : 12), host(six ? 24 : 16)},
                 {word_at(tcp, 0), word_at(tcp, 2)},
                 std::uint32_t{word_at(tcp, 4)} << 16 | word_at(tcp, 6),
                 tcp[13],
                 ip.subspan(start, std::min(total, ip.size()) - start),
                 total - start};
}

class Follower {
 public:
  Follower(std::string path, int port) : path_(std::move(path)), port_(port) {}

  void add(const Segment& segment, Instant time) {
    const bool request = segment.ports[1] == port_;
    if (!request && segment.ports[0] != port_) return;
    const auto master = request ? 0 : 1;
    const auto endpoint = segment.hosts[master] + " to " + segment.hosts[1 - master];
    const auto name = fmt::format("{}, from port {}", endpoint, segment.ports[master]);
    auto& connection = connections_[name];
    if (request && (segment.flags & syn) != 0) connection = {};
    if (!connection.channel) {
      connection.channel = std::make_shared<Channel>(
          Channel{{&modbus::tcp(), false, true}, "tcp", endpoint, name, {.baud = 115200}, false});
    }
    auto& stream = connection.streams[master];
    if ((segment.flags & syn) != 0) stream.next = segment.sequence + 1;
    if (segment.length > 0) {
      if (!stream.next) stream.next = segment.sequence;
      stream.held.push_back(
          {segment.sequence, {segment.data.begin(), segment.data.end()}, segment.length});
      take_in(connection, stream, request, time);
    }
    if (!request && (segment.flags & (fin | rst)) != 0)
      recorded_.events.emplace_back(Note{time, "the server closes", connection.channel});
  }

  Recorded finish() {
    for (const auto& [name, connection] : connections_) {
      for (const auto& stream : connection.streams)
        lacks_bytes_ = lacks_bytes_ || !stream.held.empty();
    }
    if (lacks_bytes_)
      print_error(path_ +
                  ": warning: the capture lacks some bytes; the frames around them are not judged");
    return std::move(recorded_);
  }

 private:
  struct Held {
    std::uint32_t sequence;
    Bytes data;
    std::size_t length;
  };

  struct Stream {
    std::optional<std::uint32_t> next;
    std::vector<Held> held;  ///< Those that came out of order.
    Bytes bytes;
    Instant began;
  };

  struct Connection {
    ChannelPtr channel;
    std::array<Stream, 2> streams;
    std::map<int, FramePtr> pending;
  };

  void take_in(Connection& connection, Stream& stream, bool request, Instant time) {
    const auto ahead = [&](const Held& each) {
      return static_cast<std::int32_t>(each.sequence - *stream.next);
    };
    while (!stream.held.empty()) {
      const auto first = std::ranges::min_element(stream.held, {}, ahead);
      const std::int64_t gap = ahead(*first);
      if (gap > 0 && stream.held.size() < most_held) return;
      const auto piece = std::move(*first);
      stream.held.erase(first);
      if (-gap >= static_cast<std::int64_t>(piece.length)) continue;  // Sent again.
      stream.next = static_cast<std::uint32_t>(piece.sequence + piece.length);
      if (gap > 0 || piece.data.size() < piece.length) {
        lacks_bytes_ = true;
        stream.bytes.clear();
        recorded_.events.emplace_back(Note{time, "bytes are missing", connection.channel, true});
        if (piece.data.size() < piece.length) continue;
      }
      if (stream.bytes.empty()) stream.began = time;
      append(stream.bytes, ByteView(piece.data).subspan(std::max<std::int64_t>(-gap, 0)));
      cut_frames(connection, stream, request, time);
    }
  }

  void cut_frames(Connection& connection, Stream& stream, bool request, Instant time) {
    const auto& protocol = modbus::tcp();
    while (const auto size = modbus::out_of_step(stream.bytes)
                                 ? stream.bytes.size()
                                 : protocol.leading_request(stream.bytes)) {
      const auto end = stream.bytes.begin() + static_cast<std::ptrdiff_t>(*size);
      Frame frame;
      frame.channel = connection.channel;
      frame.bytes.assign(stream.bytes.begin(), end);
      stream.bytes.erase(stream.bytes.begin(), end);
      frame.pieces = {{0, {stream.began - uncertainty, stream.began}},
                      {*size - 1, {time - uncertainty, time}}};
      frame.wire = {std::exchange(stream.began, time), time};
      const int id = word_at(frame.bytes, 0);
      if (request) {
        frame.protocol = &protocol;
        frame.vocabulary = &protocol.vocabulary();
        frame.content = protocol.decode(frame.bytes);
      } else if (const auto asked = connection.pending.extract(id)) {
        frame.answer(asked.mapped());
      } else {
        frame.role = Frame::Role::stray;
      }
      const auto done = std::make_shared<const Frame>(std::move(frame));
      if (request && done->content.message) connection.pending[id] = done;
      recorded_.events.emplace_back(done);
    }
  }

  std::string path_;
  int port_;
  std::map<std::string, Connection> connections_;
  Recorded recorded_;
  bool lacks_bytes_ = false;
};

}  // namespace

Recorded read_tcp_capture(const std::string& path, int port) {
  const auto& pcap = libpcap();
  std::array<char, PCAP_ERRBUF_SIZE> error{};
  const std::unique_ptr<pcap_t, void (*)(pcap_t*)> file(
      pcap.open_offline(path.c_str(), PCAP_TSTAMP_PRECISION_NANO, error.data()), pcap.close);
  if (!file)
    throw InputError(fmt::format("{}: expected a pcap or pcapng file: {}", path, error.data()));
  const int type = pcap.datalink(file.get());
  if (!link_header(type, {}))
    throw InputError(
        fmt::format("{}: it has link type {}; expected Ethernet, loopback, Linux cooked or raw IP",
                    path, type));
  Follower follower(path, port);
  std::optional<std::int64_t> first_second;
  pcap_pkthdr* header = nullptr;
  const std::uint8_t* data = nullptr;
  int status = 0;
  while ((status = pcap.next_ex(file.get(), &header, &data)) == 1) {
    const ByteView packet(data, header->caplen);
    const auto segment =
        segment_in(packet.subspan(std::min(packet.size(), *link_header(type, packet))));
    const auto second = std::clamp<std::int64_t>(header->ts.tv_sec, 0, UINT32_MAX);
    first_second = first_second.value_or(second);
    if (segment)
      follower.add(*segment, Instant(std::chrono::seconds(second - *first_second) +
                                     Duration(header->ts.tv_usec)));
  }
  if (status == PCAP_ERROR)
    print_error(
        fmt::format("{}: warning: {}; all before that is read", path, pcap.geterr(file.get())));
  return follower.finish();
}

}  // namespace fieldbench
