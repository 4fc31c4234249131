set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS control/openapi.json)
file(READ control/openapi.json openapi)
file(CONFIGURE OUTPUT openapi.inc CONTENT "R\"json(@openapi@)json\"" @ONLY)

fieldbench_library(harness
  SOURCES bench.cpp card_folder.cpp files.cpp pacer.cpp ready_file.cpp state.cpp watch.cpp
          cli/ctl.cpp cli/describe.cpp cli/exec.cpp cli/poll.cpp cli/run.cpp cli/serve.cpp
          cli/serve_scenario.cpp
          control/api.cpp control/arguments.cpp control/followers.cpp control/guard.cpp
          control/http_client.cpp control/http_server.cpp control/url.cpp
          master/command.cpp master/keeper.cpp master/output.cpp master/process.cpp
          master/uart_library.cpp poll/csv_download.cpp poll/session.cpp
          report/console.cpp report/json.cpp report/junit.cpp report/printable.cpp
          report/table.cpp report/text.cpp report/traffic_log.cpp
          run/result.cpp run/runner.cpp run/step_runner.cpp
          scenario/attributes.cpp scenario/csv.cpp scenario/encoding.cpp scenario/load.cpp
          scenario/load_steps.cpp scenario/pattern.cpp scenario/recording.cpp
          scenario/resolver.cpp scenario/scenario.cpp scenario/steps.cpp scenario/xml.cpp
          scenario/load_device.cpp web/combilog_pages.cpp web/combilog_site.cpp web/html.cpp
  USES fieldbench_conformance fieldbench_devices fieldbench_endpoints pugixml::pugixml
  HIDES Boost::headers nlohmann_json::nlohmann_json PkgConfig::re2 Threads::Threads)
target_include_directories(fieldbench_harness PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

add_executable(fieldbench cli/main.cpp)
target_link_libraries(fieldbench PRIVATE fieldbench_harness CLI11::CLI11)
target_compile_definitions(fieldbench PRIVATE FIELDBENCH_VERSION="${PROJECT_VERSION}")
add_dependencies(fieldbench fieldbench_uart)
