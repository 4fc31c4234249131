#include "harness/cli/judging.hpp"

#include <fmt/core.h>

#include "harness/files.hpp"
#include "harness/master/uart_library.hpp"
#include "harness/report/reports.hpp"

namespace fieldbench::cli {

RunOptions run_options(const JudgeArguments& arguments) {
  if_given("--seed", arguments.seed, Scenario::parse_seed);
  for (const auto& path : {arguments.junit, arguments.json, arguments.ready_file}) {
    if (!path.empty()) check_output_path(path);
  }
  RunOptions options{.verbose = arguments.verbose, .ready_file = arguments.ready_file};
  try {
    if (!arguments.no_uart) options.uart_library = find_uart_library();
  } catch (const InputError& error) {
    print_error(fmt::format("warning: {}; going on as with --no-uart", error.what()));
  }
  return options;
}

void write_reports(const JudgeArguments& arguments, const std::vector<ScenarioResult>& results) {
  if (!arguments.junit.empty()) write_file(arguments.junit, junit_report(results));
  if (!arguments.json.empty()) write_file(arguments.json, json_report(results));
}

}  // namespace fieldbench::cli
