#include "harness/scenario/load_device.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "harness/scenario/resolver.hpp"

namespace fieldbench {
namespace {

class DeviceLoader {
 public:
  explicit DeviceLoader(const Element& element)
      : element_(element),
        type_(*element.required("model", [](auto text) { return &device_type(trim(text)); })) {}

  LoadedDevice load() {
    auto& spec = device_.spec;
    spec.type = &type_;
    spec.name = element_.optional("name", nonempty).value_or(std::string(type_.name));
    spec.given_address = element_.optional("address", integer_in(1, type_.highest_address));
    spec.uptime = element_.optional("uptime", parse_duration).value_or(0s);

    auto allowed = Names{"set", "signal"} + type_.parts;
    if (type_.has_card_slot) allowed.emplace_back("card");
    if (type_.has_web_server) allowed.emplace_back("web");
    const auto children = element_.children(allowed);
    if (!type_.example.empty() &&
        std::ranges::count(children, type_.parts.front(), &Element::name) == 0) {
      load_example(allowed, children);
    }
    for (const auto& child : children) load_child(child);
    if (const auto mistake = type_.find_mistake(type_.values_with(spec.settings))) {
      const auto origin = origins_.find(mistake->property);
      (origin != origins_.end() ? origin->second : element_).fail(mistake->text);
    }
    return std::move(device_);
  }

 private:
  void load_example(const Names& allowed, const std::vector<Element>& own) {
    device_.example = std::make_unique<XmlFile>("the built-in example", std::string(type_.example));
    for (const auto& child : device_.example->root("device").children(allowed)) {
      const auto replaces = [&](const Element& other) {
        return child.has("property") &&
               trim(other.find("property").value_or("")) == child.find("property");
      };
      if (std::ranges::none_of(own, replaces)) load_child(child);
    }
    origins_.clear();
  }

  void load_child(const Element& child) {
    auto& spec = device_.spec;
    if (child.name() == "signal") {
      device_.signals.push_back(child);
    } else if (child.name() == "set") {
      child.allow_only({"property", "value"});
      assign(child, read_assignment(child, type_));
    } else if (child.name() == "card") {
      unique_.claim(child, "<card>");
      child.allow_only({"folder"});
      spec.card = child.required("folder", nonempty);
    } else if (child.name() == "web") {
      unique_.claim(child, "<web>");
      spec.web = read_address(child);
    } else {
      load_part(child);
    }
  }

  /// <channel number="1" kind="analog"/> sets channel1_kind.
  void load_part(const Element& part) {
    const auto& table = *type_.properties;
    const auto family = fmt::format("{}N_", part.name());
    Names attributes;
    int count = 0;
    for (const auto& property : table.all()) {
      if (!property.family.starts_with(family) || property.role == Property::Role::reading)
        continue;
      const auto attribute = property.family.substr(family.size());
      if (std::ranges::count(attributes, attribute) == 0) attributes.push_back(attribute);
      if (attribute == attributes.front()) ++count;
    }
    part.allow_only(Names{"number"} + attributes);
    const auto name =
        fmt::format("{}{}", part.name(), part.required("number", integer_in(1, count)));
    unique_.claim(part, name);
    part.require(attributes.front().c_str());
    for (const auto& attribute : attributes) {
      const auto id = table.id(fmt::format("{}_{}", name, attribute));
      part.read(attribute.c_str(), [&](auto text) { assign(part, {id, table[id].parse(text)}); });
    }
  }

  void assign(const Element& origin, Assignment assignment) {
    origins_.insert_or_assign(assignment.property, origin);
    device_.spec.settings.push_back(std::move(assignment));
  }

  const Element& element_;
  const DeviceType& type_;
  LoadedDevice device_;
  std::map<PropertyId, Element> origins_;
  Unique unique_;
};

}  // namespace

std::string nonempty(std::string_view text) {
  if (trim(text).empty()) throw InputError("must not be empty");
  return std::string(trim(text));
}

TcpAddress read_address(const Element& element) {
  element.allow_only({"host", "port"});
  TcpAddress address;
  element.read("host", [&](auto text) { address.parse_host(text); });
  element.read("port", [&](auto text) { address.parse_port(text); });
  return address;
}

LoadedDevice load_device(const Element& element) {
  element.allow({"name", "model", "address", "uptime"});
  return DeviceLoader(element).load();
}

}  // namespace fieldbench
