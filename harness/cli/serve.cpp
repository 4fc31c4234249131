#include <fmt/core.h>

#include "conformance/judge.hpp"
#include "harness/cli/serve_scenario.hpp"
#include "harness/control/api.hpp"
#include "harness/files.hpp"
#include "harness/ready_file.hpp"
#include "harness/report/traffic_log.hpp"
#include "harness/watch.hpp"

namespace fieldbench::cli {
namespace {

/// A reader of the log that has stopped does not keep the bench from ending.
constexpr Duration patience_with_output = 500ms;

Lines greeting(const Scenario& scenario, const Bench& bench,
               const std::optional<TcpAddress>& control) {
  Lines lines;
  for (const auto& bus : scenario.buses) {
    for (const auto& warning : bus.warnings()) print_error("warning: " + warning);
    for (const auto& device : bus.devices) {
      lines.push_back(fmt::format("{}: {} ({}) at address {}", bus.name, device.name,
                                  device.type->name, bench.address_of(device.name)));
    }
  }
  for (const auto& open : bench.endpoints()) lines.push_back(open.text());
  for (const auto& [device, site] : bench.sites()) {
    lines.push_back(fmt::format("{}: web server http://{}/", device, site.address().text()));
  }
  if (control) lines.push_back(fmt::format("control: http://{}/v1", control->text()));
  if (!scenario.steps.empty()) lines.emplace_back("The file's steps are left to 'fieldbench run'.");
  lines.emplace_back("Ready. Ctrl-C ends it.");
  return lines;
}

}  // namespace

ExitStatus serve(const ServeArguments& arguments) {
  std::optional<TcpAddress> control;
  std::optional<Guard> guard;
  if (arguments.control) {
    option("--control", [&] {
      control = TcpAddress::parse(*arguments.control);
      guard.emplace(*control, read_token(arguments.token_file), arguments.control_names);
    });
  }
  if (!arguments.ready_file.empty()) check_output_path(arguments.ready_file);
  std::optional<StateFolder> state;
  const auto scenario = scenario_for(arguments, state);

  EventLoop loop;
  loop.catch_stop_signals();
  Console console(patience_with_output);
  Bench bench(loop, scenario, !arguments.unpaced);
  std::optional<StateKeeper> keeper;
  if (state) keeper.emplace(bench, *state);
  std::optional<TrafficLog> log;
  if (!arguments.quiet) log.emplace(bench.trace(), console);

  const auto report = [&](const Rule& rule, const Finding& finding) {
    if (!log) return;
    log->on_note({finding.culprit->time(), fmt::format("! {}: expected {}; measured {}", rule.id,
                                                       finding.expected, finding.measured)});
  };
  std::optional<Judge> judge;
  const auto judge_anew = [&] {
    judge.emplace(bench.trace(), scenario.claims, scenario.protocols(), scenario.rules_off, report);
  };
  const auto verdicts = [&] {
    judge->settle(loop.now());
    return judge->checks();
  };
  judge_anew();
  const bool claims_times = scenario.claims.timeout || scenario.claims.period;
  const Watch watch(bench, claims_times ? Watch::When::always : Watch::When::after_traffic);

  std::optional<ControlApi> api;
  if (control) {
    control =
        api.emplace(bench, ControlApi::Verdicts{verdicts, judge_anew}, *control, *guard).address();
  }
  console.print(greeting(scenario, bench, control));
  std::optional<ReadyFile> ready;
  if (!arguments.ready_file.empty()) ready.emplace(arguments.ready_file, bench, control);
  loop.run_until([&] { return loop.interrupted(); });
  return !keeper || keeper->finish() ? ExitStatus::passed : ExitStatus::cannot_judge;
}

}  // namespace fieldbench::cli
