#pragma once

#include <benchmark/benchmark.h>

#include <filesystem>

#include "harness/master/process.hpp"

namespace fieldbench::benchmarks {

inline double seconds_for(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return to_seconds(std::chrono::steady_clock::now() - start);
}

/// Takes turns, so that both meet the same machine.
inline void compare_rates(benchmark::State& state, std::size_t reads_in_a_round,
                          const std::function<void()>& ours, const std::function<void()>& peer) {
  double ours_s = 0;
  double peer_s = 0;
  while (state.KeepRunning()) {
    ours_s += seconds_for(ours);
    peer_s += seconds_for(peer);
  }
  const auto reads = static_cast<double>(state.iterations() * reads_in_a_round);
  state.counters["bench_per_s"] = reads / ours_s;
  state.counters["libmodbus_per_s"] = reads / peer_s;
  state.counters["ratio"] = peer_s / ours_s;
}

/// A program that begins with "./" is one that is built beside the benchmarks.
inline Command command_of(std::vector<std::string> arguments) {
  if (arguments.front().starts_with("./")) {
    arguments.front() =
        std::filesystem::read_symlink("/proc/self/exe").replace_filename(arguments.front());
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
