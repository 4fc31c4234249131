file(GLOB protocols CONFIGURE_DEPENDS protocols/*.cpp)
fieldbench_library(protocols
  SOURCES ${protocols}
  USES fieldbench_models Boost::headers)

# Apart from the line, so that the rules can link the trace and nothing that writes it.
fieldbench_library(trace
  SOURCES line/frame.cpp line/trace.cpp
  USES fieldbench_protocols)

file(GLOB faults CONFIGURE_DEPENDS line/faults/*.cpp)
fieldbench_library(line
  SOURCES line/bus.cpp line/bus_remote.cpp line/bus_routing.cpp line/bus_speech.cpp line/device_clock.cpp
          line/fault.cpp line/fault_set.cpp
          line/gateway_port.cpp line/port.cpp line/scheduler.cpp line/serial_port.cpp
          line/transmitter.cpp ${faults}
  USES fieldbench_trace)

file(GLOB_RECURSE devices CONFIGURE_DEPENDS devices/*.cpp)
fieldbench_library(devices
  SOURCES ${devices}
  USES fieldbench_line
  HIDES PkgConfig::muparser)
# Each of these opens its device's namespace, and the namespaces hold like names.
set_source_files_properties(devices/dm2081.cpp devices/informator.cpp devices/smartgas.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

fieldbench_library(endpoints
  SOURCES endpoints/event_loop.cpp endpoints/file_descriptor.cpp endpoints/link.cpp
          endpoints/network.cpp endpoints/sniffer.cpp endpoints/stop_signals.cpp
          endpoints/open_counter.cpp endpoints/pty.cpp endpoints/pty_link.cpp
          endpoints/serial.cpp endpoints/serial_device.cpp endpoints/tcp_address.cpp
          endpoints/tcp_server.cpp endpoints/terminal.cpp endpoints/uart_share.cpp
  USES fieldbench_line
  HIDES PkgConfig::serialport Threads::Threads)
# It uses the kernel's termios, and the others the C library's.
set_source_files_properties(endpoints/terminal.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# It is loaded into other people's programs, so it needs the C library and nothing else.
add_library(fieldbench_uart SHARED uart/calls.cpp uart/port.cpp)
target_include_directories(fieldbench_uart PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_options(fieldbench_uart PRIVATE -fno-exceptions -fno-rtti -fno-sanitize=all
                                               -fvisibility=hidden -U_FORTIFY_SOURCE)
target_link_options(fieldbench_uart PRIVATE -fno-sanitize=all LINKER:--as-needed)
set_target_properties(fieldbench_uart PROPERTIES UNITY_BUILD OFF
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
