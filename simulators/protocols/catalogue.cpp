#include "simulators/protocols/catalogue.hpp"

#include <algorithm>

#include "models/text.hpp"
#include "simulators/protocols/combilog_ascii.hpp"
#include "simulators/protocols/dm2081.hpp"
#include "simulators/protocols/informator.hpp"
#include "simulators/protocols/modbus_ascii.hpp"
#include "simulators/protocols/modbus_rtu.hpp"
#include "simulators/protocols/modbus_tcp.hpp"
#include "simulators/protocols/profibus.hpp"

namespace fieldbench {

const std::vector<NamedProtocol>& all_protocols() {
  using combilog::Checksum;
  static const std::vector<NamedProtocol> all{
      {"modbus-rtu", &modbus::rtu()},
      {"modbus-ascii", &modbus::ascii()},
      {"modbus-tcp", &modbus::tcp()},
      {"smartgas", &modbus::ascii(modbus::Lrc::characters)},
      {"informator", &informator::envelope()},
      {"informator-hex", &informator::envelope(true)},
      {"dm2081", &dm2081::envelope()},
      {"combilog-ascii", &combilog::ascii()},
      {"combilog-ascii-plain", &combilog::ascii(Checksum::without)},
      {"combilog-ascii-nak", &combilog::ascii(Checksum::answered_if_bad)},
      {"profibus", &profibus::envelope()},
      {"profibus-sd3", &profibus::envelope(true)},
  };
  return all;
}

std::string_view full_name_of(const Protocol& protocol) {
  return std::ranges::find(all_protocols(), &protocol, &NamedProtocol::protocol)->name;
}

const Protocol& protocol_named(std::string_view name) {
  return *find_named(all_protocols(), &NamedProtocol::name, "protocol", name).protocol;
}

}  // namespace fieldbench
