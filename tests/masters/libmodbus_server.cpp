// Stands in for a real device: unit 1 on a pty, whose path it prints. Each register holds its
// address.

#include <fcntl.h>
#include <modbus.h>

#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <numeric>

int main() {
  const int near = posix_openpt(O_RDWR | O_NOCTTY);
  if (near < 0 || unlockpt(near) < 0 || open(ptsname(near), O_RDWR | O_NOCTTY) < 0) return 1;
  modbus_t* link = modbus_new_rtu("unused", 9600, 'N', 8, 1);
  modbus_set_socket(link, near);
  modbus_set_slave(link, 1);
  modbus_mapping_t* memory = modbus_mapping_new(0, 0, 256, 0);
  std::iota(memory->tab_registers, memory->tab_registers + 256, 0);
  if (std::puts(ptsname(near)) < 0 || std::fflush(stdout) != 0) return 1;
  for (std::array<std::uint8_t, MODBUS_RTU_MAX_ADU_LENGTH> request{};;) {
    const int size = modbus_receive(link, request.data());
    if (size > 0) modbus_reply(link, request.data(), size, memory);
  }
}
