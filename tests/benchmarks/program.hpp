#pragma once

#include <filesystem>

#include "harness/master/process.hpp"

namespace fieldbench::benchmarks {

inline double seconds_for(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return to_seconds(std::chrono::steady_clock::now() - start);
}

/// "{program}" is the built fieldbench.
inline Command command_of(std::vector<std::string> arguments) {
  if (arguments.front() == "{program}") {
    arguments.front() =
        std::filesystem::read_symlink("/proc/self/exe").replace_filename("fieldbench");
  }
  return {std::move(arguments), {}};
}

inline void run_to_end(std::vector<std::string> arguments) {
  EventLoop loop;
  const MasterProcess process(loop, command_of(std::move(arguments)));
  loop.run_until([&] { return process.gone(); });
  if (process.exit_status() != 0) throw std::runtime_error("the program has failed");
}

}  // namespace fieldbench::benchmarks
