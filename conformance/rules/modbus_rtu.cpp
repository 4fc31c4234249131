// Rules for Modbus RTU on a serial line.

#include "simulators/protocols/modbus_rtu.hpp"

#include "conformance/rules/frames.hpp"
#include "conformance/rules/waiting.hpp"

namespace fieldbench {
namespace {

using enum Rule::Level;

/// A reply that ended this much behind its plan may have met a master that had given up on it.
constexpr Duration noticeably_late = 5ms;

Observation checksum(const Turn& turn) {
  return intact(turn, "unit, function, data and their CRC");
}

Observation frame_gap(const Turn& turn) {
  return turn.channel.paced ? gap_at_most(turn, modbus::longest_gap(turn.channel.settings))
                            : Observation{};
}

Observation silence_after_reply(const Turn& turn, const Frame& reply, Duration limit) {
  const auto& begin = turn.request.begin;
  // Talking over a reply is another rule's matter. Of a reply that came after it had given up, the
  // master knew nothing.
  if (begin.latest < reply.last().earliest || may_have_given_up(reply, turn.claims)) return {};
  // Nor could it know where a reply ends that a fault has misshapen or mixed with other bytes.
  if (reply.request->misled_at || turn.surprised_at >= reply.request->first().earliest) return {};
  auto result = at_least(between(reply.last(), begin), limit, reply.last().width() + begin.width());
  const auto asked = reply.request->first().earliest;
  if (result.kind == Observation::Kind::broken &&
      (turn.disturbance.seemed_to_end_reply(turn.channel, asked) ||
       turn.disturbance.caused_a_timeout() ||
       reply.last().earliest - reply.wire.end >= noticeably_late ||
       turn.disturbance.worst_stall(asked, reply.last().earliest) >= noticeably_late)) {
    result.kind = Observation::Kind::doubted;
  }
  return result;
}

Observation silence_of(const Turn& turn, Duration limit) {
  if (!turn.channel.paced || turn.earlier.empty() || !turn.request.content.message) return {};
  const auto& previous = turn.earlier.back();
  if (turn.last_reply && turn.last_reply->last().latest >= previous.begin.latest) {
    return silence_after_reply(turn, *turn.last_reply, limit);
  }
  if (!previous.content.message) return {};
  const auto& begin = turn.request.begin;
  auto silence = between(previous.end, begin);
  // On a bare pty tcdrain returns at once, so a master that waits for it cannot be told from one
  // that does not. Only otherwise does the previous request's time on the wire count.
  if (previous.frame->master_settings.drains) {
    const auto on_wire = turn.channel.wire_time(previous.size);
    silence.most = std::min(silence.most, between(previous.begin, begin).most - on_wire);
    silence.least = std::min(silence.most, silence.least - on_wire);
  }
  return at_least(silence, limit, previous.end.width() + begin.width());
}

Observation silence(const Turn& turn) {
  return silence_of(turn, turn.channel.settings.characters(modbus::characters_between_frames));
}

Observation fixed_silence(const Turn& turn) {
  if (turn.channel.settings.baud <= modbus::fixed_times_above_baud) return {};
  return silence_of(turn, modbus::fixed_time_between_frames);
}

}  // namespace

std::vector<Rule> rules::modbus_rtu() {
  return rules_for(
      fieldbench::modbus::rtu(),
      {
          {.id = "modbus-rtu.checksum",
           .level = must,
           .requirement = "All that the master sends is whole frames that end in their CRC.",
           .clause = "Modbus over Serial Line V1.02, 2.5.1.2",
           .advice = "Compute the CRC over unit, function and data, and send its low byte first.",
           .check = checksum},
          serial_unit_rule("modbus-rtu.unit"),
          serial_broadcast_rule("modbus-rtu.broadcast"),
          {.id = "modbus-rtu.silence",
           .level = must,
           .requirement = "The line is silent for at least 3.5 characters before a request.",
           .clause = "Modbus over Serial Line V1.02, 2.5.1.1",
           .advice = "Note the time of the last byte on the line, and wait 3.5 characters from it.",
           .check = silence},
          {.id = "modbus-rtu.fixed-silence",
           .level = should,
           .requirement =
               "Above 19200 baud, the line is silent for at least 1.75 ms before a request.",
           .clause = "Modbus over Serial Line V1.02, 2.5.1.1",
           .advice = "Let the pause between frames be no shorter than 1.75 ms at any baud rate.",
           .check = fixed_silence},
          {.id = "modbus-rtu.frame-gap",
           .level = should,
           .requirement = "A request has no silence of more than 1.5 characters inside it.",
           .clause = "Modbus over Serial Line V1.02, 2.5.1.1",
           .advice = "Hand each frame to the port in one write.",
           .check = frame_gap},
      });
}

}  // namespace fieldbench
