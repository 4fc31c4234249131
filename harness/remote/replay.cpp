// Answers as a capture says.

#include <fmt/core.h>

#include <algorithm>
#include <list>

#include "harness/capture/capture.hpp"
#include "harness/remote/remote.hpp"
#include "harness/report/console.hpp"
#include "simulators/endpoints/event_loop.hpp"
#include "simulators/protocols/modbus_rtu.hpp"

namespace fieldbench {
namespace {

constexpr Duration shortest_pause = 5ms;

/// A recorded request, and what followed it.
struct Take {
  FramePtr request;
  std::vector<FramePtr> answers{};
};

/// By the request's address and body.
using Takes = std::map<std::string, std::vector<Take>>;

std::string key_of(const Message& request) {
  return static_cast<char>(request.address) + text_of(request.body);
}

Takes takes_in(const std::vector<FramePtr>& frames) {
  Takes takes;
  std::map<const Frame*, std::pair<std::vector<Take>*, std::size_t>> places;
  std::map<ChannelPtr, const Frame*> latest;
  for (const auto& frame : frames) {
    if (frame->channel->bus != frames.front()->channel->bus) continue;
    if (frame->is_request()) latest[frame->channel] = frame.get();
    if (frame->is_request() && frame->content.message) {
      auto& alike = takes[key_of(*frame->content.message)];
      places[frame.get()] = {&alike, alike.size()};
      alike.push_back({frame});
    }
    const auto place =
        places.find(frame->is_reply() ? frame->request.get() : latest[frame->channel]);
    if (!frame->is_request() && place != places.end())
      (*place->second.first)[place->second.second].answers.push_back(frame);
  }
  return takes;
}

Pauses pauses_in(const Frame& frame) {
  Pauses pauses;
  for (std::size_t i = 1; i < frame.pieces.size(); ++i) {
    const auto& [offset, time] = frame.pieces[i];
    const auto pause = time.earliest - frame.pieces[i - 1].time.latest -
                       frame.channel->wire_time(offset - frame.pieces[i - 1].offset);
    // Without a fault, a pause in a simulated reply was only the bench's lateness.
    if (pause >= shortest_pause && (!frame.faults.empty() || frame.channel->real_wire))
      pauses[offset] = pause;
  }
  return pauses;
}

class RecordedDevices final : public RemoteDevice {
 public:
  RecordedDevices(EventLoop& loop, const Protocol& protocol, std::shared_ptr<const Takes> takes)
      : RemoteDevice(protocol), loop_(loop), takes_(std::move(takes)) {}

 private:
  std::string forward(const Frame& request, Listener listener) override {
    due_.clear();
    const auto key = key_of(*request.content.message);
    const auto found = takes_->find(key);
    if (found == takes_->end()) return never_recorded(key);
    const auto& [asked, answers] = found->second[times_asked_[key]++ % found->second.size()];
    for (const auto& answer : answers) {
      const auto delay = answer->wire.start - asked->wire.end;
      const Answer given{
          translate(answer->bytes, *asked->protocol, asked->content.message->transaction, request),
          pauses_in(*answer)};
      due_.emplace_back(loop_, [listener, given] { listener(given); })
          .start(request.wire.end + std::max<Duration>(delay, 0s));
    }
    return answers.empty() ? "none was recorded" : "";
  }

  std::string never_recorded(const std::string& key) {
    const auto distance = [&](const Takes::value_type& each) {
      const auto& other = each.first;
      // First the bytes that differ; then by how much.
      std::pair<std::size_t, int> apart(
          std::max(key.size(), other.size()) - std::min(key.size(), other.size()), 0);
      for (std::size_t i = 0; i < std::min(key.size(), other.size()); ++i) {
        apart.first += key[i] != other[i] ? 1 : 0;
        apart.second +=
            std::abs(static_cast<std::uint8_t>(key[i]) - static_cast<std::uint8_t>(other[i]));
      }
      return apart;
    };
    const auto& nearest = *std::ranges::min_element(*takes_, {}, distance)->second.front().request;
    const auto& message = *nearest.content.message;
    return fmt::format("it was never recorded; the nearest is unit {} ← {} [{}]", message.address,
                       vocabulary().request(message), to_hex(nearest.bytes, 24));
  }

  EventLoop& loop_;
  std::shared_ptr<const Takes> takes_;
  std::map<std::string, std::size_t> times_asked_;
  std::list<Timer> due_;
};

}  // namespace

DeviceSpec recorded_devices(const std::string& capture, int port, SerialSettings& settings) {
  const auto runs = read_capture(capture, port);
  const auto frames = runs.front().frames();
  const auto takes = std::make_shared<const Takes>(takes_in(frames));
  if (takes->empty()) throw InputError(capture + ": it holds no request that can be read");
  const auto& channel = *frames.front()->channel;
  if (runs.size() > 1 || std::ranges::any_of(frames, [&](const auto& each) {
        return each->channel->bus != channel.bus;
      })) {
    print_error(fmt::format(
        "{}: warning: it holds several runs or buses, and only the first is replayed", capture));
  }
  settings = channel.settings;
  const auto& first = *takes->begin()->second.front().request;
  const auto& protocol = first.channel->serial ? *first.protocol : modbus::rtu();
  return RemoteDevice::spec("replay", protocol,
                            [&protocol, takes](EventLoop& loop, const SerialSettings&) {
                              return std::make_unique<RecordedDevices>(loop, protocol, takes);
                            });
}

}  // namespace fieldbench
