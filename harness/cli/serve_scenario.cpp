#include "harness/cli/serve_scenario.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "harness/report/console.hpp"
#include "harness/scenario/load.hpp"
#include "models/text.hpp"

namespace fieldbench::cli {
namespace {

bool names_a_file(const std::string& target) {
  if (std::ranges::count(device_types(), target, &DeviceType::name) > 0) return false;
  std::error_code error;
  return target.find_first_of("./") != std::string::npos ||
         std::filesystem::is_regular_file(target, error);
}

Scenario lone_device(const std::string& model) {
  auto scenario = parse_scenario(
      "", fmt::format(R"(<scenario><bus><pty/><device model="{}"/></bus></scenario>)",
                      device_type(model).name));
  scenario.buses.front().endpoints.clear();
  return scenario;
}

/// Takes PROPERTY=VALUE, or DEVICE.PROPERTY=VALUE.
void apply_setting(Scenario& scenario, std::string_view text) {
  auto [name, value] = split_assignment(text);
  const auto devices = scenario.devices();
  DeviceSpec* device = devices.front();
  if (const auto dot = name.rfind('.'); dot != std::string_view::npos) {
    device = find_named(devices, &DeviceSpec::name, "device", name.substr(0, dot));
    name.remove_prefix(dot + 1);
  } else if (devices.size() > 1) {
    throw InputError(fmt::format("there are several devices; expected DEVICE.{}", text));
  }
  const auto& table = *device->type->properties;
  const auto id = settable(table, name);
  device->settings.push_back({id, table[id].parse(value)});
  std::erase_if(scenario.signals, [&](const steps::Drive& drive) {
    return drive.device == device->name && drive.input == id;
  });
}

BusSpec& only_bus(Scenario& scenario) {
  if (scenario.buses.size() > 1) throw InputError("the file has several buses; set this there");
  return scenario.buses.front();
}

DeviceSpec& only_device(Scenario& scenario) {
  const auto devices = scenario.devices();
  if (devices.size() > 1) throw InputError("the file has several devices; set this there");
  return *devices.front();
}

void add_endpoints(Scenario& scenario, const ServeArguments& arguments) {
  using Kind = EndpointSpec::Kind;
  SerialOptions serial{.echo = arguments.echo};
  if_given("--rs485", arguments.rs485, [&](auto& text) { serial.parse_direction(text); });
  if_given("--latency", arguments.latency, [&](auto& text) { serial.parse_latency(text); });
  if ((arguments.rs485 || arguments.latency || arguments.echo) &&
      arguments.endpoints.at("serial").empty()) {
    throw InputError("--rs485, --latency and --echo are for a port that is given with --serial");
  }
  for (std::size_t kind = 0; kind < EndpointSpec::names.size(); ++kind) {
    EndpointSpec endpoint{.kind = static_cast<Kind>(kind), .serial = serial};
    for (const auto& place : arguments.endpoints.at(std::string(endpoint.name()))) {
      option(fmt::format("--{}", endpoint.name()), [&] {
        if (endpoint.kind == Kind::tcp) only_bus(scenario).type().check_modbus_tcp();
        if (endpoint.listens()) {
          endpoint.address = TcpAddress::parse(place);
        } else {
          endpoint.path = place;
        }
        only_bus(scenario).endpoints.push_back(endpoint);
      });
    }
  }
  if (auto& endpoints = scenario.buses.front().endpoints; endpoints.empty())
    endpoints.push_back({Kind::pty});
}

}  // namespace

Scenario scenario_for(const ServeArguments& arguments, std::optional<StateFolder>& state) {
  const auto& a = arguments;
  auto scenario = names_a_file(a.target) ? load_scenario(a.target) : lone_device(a.target);
  if_given("--baud", a.baud, [&](auto& text) { only_bus(scenario).settings.parse_baud(text); });
  if_given("--format", a.format,
           [&](auto& text) { only_bus(scenario).settings.parse_format(text); });
  if_given("--address", a.address, [&](auto& text) {
    auto& device = only_device(scenario);
    device.given_address = static_cast<int>(parse_integer(text, 1, device.type->highest_address));
  });
  if_given("--uptime", a.uptime,
           [&](auto& text) { only_device(scenario).uptime = parse_duration(text); });
  if_given("--speed", a.speed,
           [&](auto& text) { scenario.clock.speed = DeviceClock::parse_speed(text); });
  if_given("--start", a.start,
           [&](auto& text) { scenario.clock.start = DeviceClock::parse_start(text); });
  if_given("--seed", a.seed, [&](auto& text) { scenario.seed = Scenario::parse_seed(text); });
  const auto having = [&](bool DeviceType::*feature, std::string_view what) -> DeviceSpec& {
    auto& device = only_device(scenario);
    if (device.type->*feature) return device;
    throw InputError(fmt::format("a {} has no {}", device.type->name, what));
  };
  if_given("--card", a.card,
           [&](auto& text) { having(&DeviceType::has_card_slot, "card").card = text; });
  if_given("--web", a.web, [&](auto& text) {
    having(&DeviceType::has_web_server, "web server").web = TcpAddress::parse(text);
  });
  add_endpoints(scenario, arguments);
  if (!a.state.empty()) option("--state", [&] { state.emplace(a.state).restore(scenario); });
  for (const auto& setting : a.settings) option("--set", [&] { apply_setting(scenario, setting); });
  for (const auto* device : scenario.devices()) {
    const auto& type = *device->type;
    if (const auto mistake = type.find_mistake(type.values_with(device->settings))) {
      const auto text = fmt::format("{}.{}", device->name, mistake->text);
      if (!state) throw InputError(text);
      print_error("warning: " + text);  // What a running bench has saved must open again.
    }
  }
  return scenario;
}

}  // namespace fieldbench::cli
