#include "harness/scenario/load.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "conformance/rule.hpp"
#include "harness/files.hpp"
#include "harness/master/command.hpp"
#include "harness/scenario/load_device.hpp"
#include "harness/scenario/load_steps.hpp"
#include "harness/scenario/resolver.hpp"
#include "models/text.hpp"

namespace fieldbench {
namespace {

constexpr int most_retries = 1000;

class Loader {
 public:
  explicit Loader(const std::string& file) { scenario_.file = file; }

  Scenario load(const Element& root, const std::vector<Element>& children,
                const std::vector<Element>& bare_steps) {
    for (const auto& child : children) {
      if (child.name() == "bus") load_bus(child);
      if (child.name() == "rule") load_rule(child);
    }
    if (scenario_.buses.empty()) root.fail(fmt::format("<{}> needs a <bus>", root.name()));
    Resolver resolver(scenario_, std::filesystem::path(scenario_.file).parent_path());
    for (const auto& [device, element] : signals_) {
      scenario_.signals.push_back(resolver.signal(element, device));
      if (follows(scenario_.signals.back().signal.source.device, device)) {
        element.fail_at("source", "these devices would follow each other in a circle");
      }
    }
    for (const auto& child : children) {
      if (child.name() == "bus" || child.name() == "rule") continue;
      unique_.claim(child, fmt::format("<{}>", child.name()));
      if (child.name() == "clock") load_clock(child);
      if (child.name() == "master") load_master(child);
      if (child.name() != "steps") continue;
      child.allow({});
      scenario_.steps = load_steps(child.children(step_names()), resolver);
    }
    if (!bare_steps.empty()) scenario_.steps = load_steps(bare_steps, resolver);
    return std::move(scenario_);
  }

 private:
  /// Whether `device` is `other`, or follows it through the signals so far.
  bool follows(const std::string& device, const std::string& other) const {
    std::set<std::string> reached{device};
    for (std::vector open{device}; !open.empty();) {
      const auto follower = std::move(open.back());
      open.pop_back();
      for (const auto& drive : scenario_.signals) {
        const auto& source = drive.signal.source.device;
        if (drive.device == follower && reached.insert(source).second) open.push_back(source);
      }
    }
    return reached.contains(other);
  }

  void load_bus(const Element& element) {
    element.allow({"name", "baud", "format"});
    BusSpec bus;
    bus.name = element.optional("name", nonempty)
                   .value_or(fmt::format("bus{}", scenario_.buses.size() + 1));
    unique_.claim(element, fmt::format("a bus named '{}'", bus.name));
    const auto& endpoints = EndpointSpec::names;
    const auto children =
        element.children(Names{"device", "port"} + Names(endpoints.begin(), endpoints.end()));
    for (const auto& child : children) {
      if (child.name() == "device") {
        add_device(child, bus);
      } else if (child.name() == "port") {
        add_port(child, bus);
      } else {
        bus.endpoints.push_back(load_endpoint(child));
      }
    }
    if (bus.members().empty()) element.fail("<bus> needs a <device>");
    if (bus.endpoints.empty() && bus.ports.empty()) {
      element.fail("<bus> needs an endpoint, such as <pty/> or <tcp/>");
    }
    for (const auto& child : children) {
      try {
        if (child.name() == "tcp") bus.type().check_modbus_tcp();
      } catch (const InputError& error) {
        child.fail(error.what());
      }
    }
    auto& settings = bus.settings = bus.type().factory_settings;
    element.read("baud", [&](auto text) { settings.parse_baud(text); });
    element.read("format", [&](auto text) { settings.parse_format(text); });
    scenario_.buses.push_back(std::move(bus));
  }

  void check_fit(const Element& element, const char* attribute, const DeviceSpec& device,
                 const BusSpec& bus) {
    const auto protocols = device.type->protocols();
    for (const auto* other : bus.members()) {
      if (std::ranges::find_first_of(protocols, other->type->protocols()) != protocols.end())
        continue;
      element.fail_at(attribute,
                      fmt::format("it speaks {}, and this bus {}; give it a bus of its own",
                                  device.type->protocol->name(), other->type->protocol->name()));
    }
    unique_.claim(element,
                  fmt::format("a device with address {} on {}", device.address(), bus.name),
                  "; to have two answer at once, use the fault 'collision'");
  }

  void add_device(const Element& element, BusSpec& bus) {
    auto [device, signals, example] = load_device(element);
    unique_.claim(element, fmt::format("a device named '{}'", device.name));
    check_fit(element, "model", device, bus);
    if (!device.card.empty()) unique_.claim(element, "a card in " + device.card);
    for (const auto& signal : signals) signals_.emplace_back(device.name, signal);
    examples_.push_back(std::move(example));
    bus.devices.push_back(std::move(device));
  }

  void add_port(const Element& element, BusSpec& bus) {
    element.allow_only({"device", "interface"});
    const auto devices = scenario_.devices();
    const auto& device = *element.required("device", [&](auto text) {
      return find_named(devices, &DeviceSpec::name, "device on an earlier bus", trim(text));
    });
    const auto& offered = device.type->interfaces;
    if (offered.empty()) element.fail_at("device", device.name + " has only one port");
    const auto interface = element.required("interface", [&](auto text) {
      return find_named(offered, std::identity(), "interface", trim(text));
    });
    unique_.claim(element, fmt::format("the {} port of {}", interface, device.name));
    check_fit(element, "device", device, bus);
    bus.ports.push_back({device, interface});
  }

  EndpointSpec load_endpoint(const Element& element) {
    using Kind = EndpointSpec::Kind;
    const auto& names = EndpointSpec::names;
    EndpointSpec endpoint{
        static_cast<Kind>(std::ranges::find(names, element.name()) - names.begin())};
    if (endpoint.kind == Kind::pty) {
      element.allow_only({"link"});
      endpoint.path = element.optional("link", nonempty).value_or("");
    } else if (endpoint.kind == Kind::serial) {
      element.allow_only({"device", "rs485", "echo", "latency"});
      endpoint.path = element.required("device", nonempty);
      auto& options = endpoint.serial;
      element.read("rs485", [&](auto text) { options.parse_direction(text); });
      element.read("echo", [&](auto text) { options.echo = parse_flag(text); });
      element.read("latency", [&](auto text) { options.parse_latency(text); });
    } else {
      endpoint.address = read_address(element);
    }
    if (endpoint.fixed()) {
      unique_.claim(element, "an endpoint on " +
                                 (endpoint.listens() ? endpoint.address.text() : endpoint.path));
    }
    return endpoint;
  }

  void load_clock(const Element& element) {
    element.allow_only({"start", "speed"});
    auto& clock = scenario_.clock;
    element.read("start", [&](auto text) { clock.start = DeviceClock::parse_start(text); });
    element.read("speed", [&](auto text) { clock.speed = DeviceClock::parse_speed(text); });
  }

  void load_master(const Element& element) {
    element.allow({"timeout", "retries", "period"});
    scenario_.claims = {element.optional("timeout", positive_duration),
                        element.optional("retries", integer_in(0, most_retries)),
                        element.optional("period", positive_duration)};
    const auto text = element.text();
    try {
      scenario_.command = split_command(text);
      check_placeholders(scenario_.command, scenario_);
    } catch (const InputError& error) {
      element.fail(error.what());
    }
  }

  void load_rule(const Element& element) {
    element.allow_only({"id", "enabled"});
    const auto id = element.required("id", [](auto text) { return rule_by_id(trim(text)).id; });
    unique_.claim(element, fmt::format("the rule {}", id));
    if (!element.required("enabled", parse_flag)) scenario_.rules_off.insert(id);
  }

  Scenario scenario_;
  Unique unique_;
  std::vector<std::unique_ptr<XmlFile>> examples_;
  std::vector<std::pair<std::string, Element>> signals_;
};

}  // namespace

Scenario load_scenario(const std::string& path) {
  return parse_scenario(path, read_file(path, XmlFile::largest));
}

Scenario parse_scenario(const std::string& file_name, std::string bytes) {
  const XmlFile file(file_name, std::move(bytes));
  const auto root = file.root("scenario");
  check_version(root);
  root.allow({"name", "seed", "version"});
  const auto name =
      root.optional("name", nonempty).value_or(std::filesystem::path(file_name).stem().string());
  const auto seed = root.optional("seed", Scenario::parse_seed).value_or(0);
  auto scenario = assemble_scenario(file_name, root,
                                    root.children({"bus", "clock", "master", "rule", "steps"}), {});
  scenario.name = name;
  scenario.seed = seed;
  return scenario;
}

Scenario assemble_scenario(const std::string& file_name, const Element& root,
                           const std::vector<Element>& parts, const std::vector<Element>& steps) {
  return Loader(file_name).load(root, parts, steps);
}

void check_version(const Element& root) {
  const auto version = root.optional("version", integer_in(1, INT32_MAX));
  if (version <= Scenario::format_version) return;
  root.fail_at("version", fmt::format("this program reads format version {}, not {}",
                                      Scenario::format_version, *version));
}

}  // namespace fieldbench
