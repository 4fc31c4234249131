// What a large bench takes, and how soon a small one is ready.

#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <malloc.h>

#include <ctime>

#include "harness/bench.hpp"
#include "harness/scenario/load.hpp"
#include "tests/benchmarks/program.hpp"

namespace fieldbench::benchmarks {
namespace {

void buses_of_32(benchmark::State& state) {
  while (state.KeepRunning()) {
    for (const int buses : {25, 250}) {
      const auto before = mallinfo2().uordblks;
      const auto began = std::clock();
      const auto scenario = parse_scenario(
          "",
          fmt::format(
              "<scenario><bus count='{}'><pty/><device model='jumo' count='32'/></bus></scenario>",
              buses));
      EventLoop loop;
      const Bench bench(loop, scenario);
      const auto ready = std::clock();
      loop.run_for(3s);
      state.counters[fmt::format("MiB_{}", buses)] =
          static_cast<double>(mallinfo2().uordblks - before) / (1 << 20);
      state.counters[fmt::format("start_cpu_s_{}", buses)] =
          static_cast<double>(ready - began) / CLOCKS_PER_SEC;
      state.counters[fmt::format("idle_percent_{}", buses)] =
          static_cast<double>(std::clock() - ready) / CLOCKS_PER_SEC / 3 * 100;
    }
  }
}

constexpr const char* pymodbus_server = R"(import asyncio
from pymodbus.datastore import ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusTcpServer
async def main():
    server = ModbusTcpServer(ModbusServerContext(ModbusSlaveContext()), address=("127.0.0.1", 0))
    task = asyncio.create_task(server.serve_forever())
    await server.serving
    print("Ready", flush=True)
    await task
asyncio.run(main()))";

double seconds_until_ready(std::vector<std::string> arguments) {
  EventLoop loop;
  std::optional<MasterProcess> process;
  return seconds_for([&] {
    const auto& output = process.emplace(loop, command_of(std::move(arguments))).output();
    loop.run_until([&] {
      return process->gone() ||
             (output.end() > 0 && output.line(output.end() - 1).starts_with("Ready"));
    });
    if (process->gone()) throw std::runtime_error("it was never ready");
  });
}

void start_to_ready(benchmark::State& state) {
  double ours = 0;
  double peer = 0;
  while (state.KeepRunning()) {
    ours += seconds_until_ready({"./fieldbench", "serve", "jumo", "--tcp", "0"});
    peer += seconds_until_ready({"/usr/bin/python3", "-c", pymodbus_server});
  }
  state.counters["bench_ms"] = 1000 * ours / static_cast<double>(state.iterations());
  state.counters["pymodbus_ms"] = 1000 * peer / static_cast<double>(state.iterations());
  state.counters["sooner"] = peer / ours;
}

BENCHMARK(buses_of_32)->Iterations(1);
BENCHMARK(start_to_ready)->Iterations(10);

}  // namespace
}  // namespace fieldbench::benchmarks
