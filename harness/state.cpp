#include "harness/state.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>

#include <bit>
#include <boost/crc.hpp>
#include <charconv>
#include <cmath>

#include "harness/control/url.hpp"
#include "harness/files.hpp"
#include "harness/report/console.hpp"
#include "harness/report/json.hpp"
#include "models/text.hpp"

namespace fieldbench {
namespace {

namespace fs = std::filesystem;

constexpr int format_version = 1;
constexpr std::size_t largest_file = 1 << 20;

std::string checksum_of(const Json& settings) {
  const auto text = settings.dump();
  boost::crc_32_type crc;
  crc.process_bytes(text.data(), text.size());
  return fmt::format("{:08x}", crc.checksum());
}

/// JSON has no NaN, and a master can write any: such a value is kept as the bits of a double.
Json encode(const Value& value) {
  if (std::isfinite(value.number())) return value.number();
  return fmt::format("{:016x}", std::bit_cast<std::uint64_t>(value.number()));
}

Value decode(const Json& json) {
  if (json.is_number()) return json.get<double>();
  const auto text = json.get<std::string>();
  std::uint64_t bits = 0;
  std::from_chars(text.data(), text.data() + text.size(), bits, 16);
  return std::bit_cast<double>(bits);
}

std::vector<Assignment> read_settings(const std::string& text, const DeviceType& type) {
  const auto state = Json::parse(text, [](int depth, auto, auto&) {
    if (depth > 8) throw InputError("it is damaged: it is nested too deeply");
    return true;
  });
  if (const auto& version = state.at("version"); version != format_version) {
    throw InputError(fmt::format("it has format version {}, and this program reads {}",
                                 version.dump(), format_version));
  }
  if (const auto model = state.at("model").get<std::string>(); model != type.name) {
    throw InputError(fmt::format("it is of the model '{}', not {}", model, type.name));
  }
  if (state.at("checksum") != checksum_of(state.at("settings"))) {
    throw InputError("it is damaged: its checksum does not fit");
  }
  std::vector<Assignment> settings;
  for (const auto& [name, value] : state.at("settings").items()) {
    settings.push_back({settable(*type.properties, name), decode(value)});
  }
  return settings;
}

}  // namespace

StateFolder::StateFolder(fs::path path) : path_(std::move(path)) {
  std::error_code error;
  fs::create_directories(path_, error);
  lock_ = FileDescriptor(open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!lock_) {
    throw InputError(fmt::format("cannot use {} as a folder: {}", path_.string(),
                                 error ? error.message() : error_text(errno)));
  }
  if (flock(lock_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw InputError(fmt::format("another bench is using {}; give each its own", path_.string()));
  }
}

std::string StateFolder::file_of(const DeviceSpec& device) const {
  return path_ / (percent_encode(device.name) + ".json");
}

void StateFolder::restore(Scenario& scenario) const {
  for (auto& bus : scenario.buses) {
    for (auto& device : bus.devices) {
      const auto file = file_of(device);
      if (std::error_code error; !fs::exists(fs::symlink_status(file, error))) continue;
      const auto refuse = [&](std::string_view why) {
        throw InputError(
            fmt::format("{}: {}. It is left as it is; move it away to start anew", file, why));
      };
      const auto text = read_file(file, largest_file);
      std::erase_if(device.settings, [&](const Assignment& each) {
        return (*device.type->properties)[each.property].survives_power_loss();
      });
      try {
        std::ranges::move(read_settings(text, *device.type), std::back_inserter(device.settings));
      } catch (const Json::exception&) {
        refuse("it is damaged, or no state file");
      } catch (const InputError& error) {
        refuse(error.what());
      }
    }
  }
}

void StateFolder::save(const DeviceSpec& device, const Model::Stored& stored) const {
  auto settings = Json::object();
  for (const auto& [id, value] : stored)
    settings[(*device.type->properties)[id].name] = encode(value);
  // The folder is ours alone, so one draft serves: a kill leaves no more than that one behind.
  write_file(file_of(device),
             json_text({{"version", format_version},
                        {"model", device.type->name},
                        {"settings", settings},
                        {"checksum", checksum_of(settings)}}),
             path_ / ".draft");
}

StateKeeper::StateKeeper(Bench& bench, const StateFolder& folder)
    : Reader(bench.trace()), bench_(bench), folder_(folder) {
  for (const auto& bus : bench.scenario().buses) {
    for (const auto& device : bus.devices) devices_.emplace(device.name, Kept{&device});
  }
  if (!flush()) throw InputError("--state: expected a folder that can be written");
}

void StateKeeper::on_frame(const FramePtr& frame) {
  if (!frame->is_request() || !frame->content.message) return;
  if (frame->content.message->broadcast()) flush();
  if (!frame->device.empty()) keep(devices_.at(frame->device));
}

bool StateKeeper::flush() {
  bool all = true;
  for (auto& [name, kept] : devices_) all = keep(kept) && all;
  return all;
}

bool StateKeeper::keep(Kept& kept) {
  const auto stored = bench_.model(kept.device->name).stored();
  if (kept.saved == stored) return true;
  try {
    folder_.save(*kept.device, stored);
  } catch (const std::system_error& error) {
    if (std::exchange(kept.failure, error.what()) != error.what()) {
      print_error("fieldbench: " + kept.failure);
    }
    return false;
  }
  kept.saved = stored;
  kept.failure.clear();
  return true;
}

}  // namespace fieldbench
