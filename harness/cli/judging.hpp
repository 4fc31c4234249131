#pragma once

// What `run` and `check` have in common.

#include "harness/cli/commands.hpp"
#include "harness/run/runner.hpp"

namespace fieldbench::cli {

/// Checks the arguments, and finds the UART library.
RunOptions run_options(const JudgeArguments& arguments);
void write_reports(const JudgeArguments& arguments, const std::vector<ScenarioResult>& results);

}  // namespace fieldbench::cli
