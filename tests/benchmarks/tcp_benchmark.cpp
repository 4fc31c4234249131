// Unpaced Modbus TCP reads of 20 registers, from the bench and from libmodbus.

#include <benchmark/benchmark.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>

#include "simulators/endpoints/link.hpp"
#include "tests/benchmarks/program.hpp"
#include "tests/benchmarks/served.hpp"

namespace fieldbench::benchmarks {
namespace {

constexpr std::size_t reads_in_a_round = 4096;
constexpr std::size_t reply_size = 49;

/// With select, as in libmodbus's own example for several clients.
class LibmodbusServer {
 public:
  LibmodbusServer()
      : listener_(modbus_tcp_listen(link_.get(), 128)),
        thread_([this](const std::stop_token& stop) { serve(stop); }) {}

  TcpAddress address() const {
    sockaddr_in bound{};
    socklen_t size = sizeof bound;
    getsockname(listener_.get(), reinterpret_cast<sockaddr*>(&bound), &size);
    return TcpAddress::parse(std::to_string(ntohs(bound.sin_port)));
  }

 private:
  void serve(const std::stop_token& stop) {
    const Memory memory = make_memory();
    std::array<std::uint8_t, MODBUS_TCP_MAX_ADU_LENGTH> request{};
    std::vector<FileDescriptor> clients;
    while (!stop.stop_requested()) {
      fd_set ready{};
      FD_SET(listener_.get(), &ready);
      for (const auto& client : clients) FD_SET(client.get(), &ready);
      timeval patience{0, 100'000};
      select(std::max(listener_.get(), clients.empty() ? 0 : clients.back().get()) + 1, &ready,
             nullptr, nullptr, &patience);
      for (const auto& client : clients) {
        if (!FD_ISSET(client.get(), &ready)) continue;
        modbus_set_socket(link_.get(), client.get());
        const int size = modbus_receive(link_.get(), request.data());
        if (size > 0) modbus_reply(link_.get(), request.data(), size, memory.get());
      }
      const int on = 1;
      if (FD_ISSET(listener_.get(), &ready)) {
        setsockopt(clients.emplace_back(accept(listener_.get(), nullptr, nullptr)).get(),
                   IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
        std::ranges::sort(clients, {}, [](const auto& each) { return each.get(); });
      }
    }
    modbus_set_socket(link_.get(), -1);
  }

  ModbusLink link_{modbus_new_tcp("127.0.0.1", 0)};
  FileDescriptor listener_;
  std::jthread thread_;
};

/// Clients that each keep `depth` requests in flight.
class Load {
 public:
  Load(const TcpAddress& server, std::size_t clients, std::size_t depth) : depth_(depth) {
    for (std::size_t id = 0; id < depth; ++id)
      append(requests_, Bytes{0, static_cast<std::uint8_t>(id), 0, 0, 0, 6, 1, 3, 0, 0x50, 0, 20});
    while (links_.size() < clients)
      watched_.push_back(
          {links_.emplace_back(link_to_server(server, 5s, {}))->descriptor(), POLLIN, 0});
  }

  void round() {
    std::vector<std::size_t> owed(links_.size());
    std::size_t unsent = reads_in_a_round;
    const auto ask = [&](std::size_t i) {
      owed[i] = depth_ * reply_size;
      unsent -= depth_;
      links_[i]->send(requests_);
    };
    for (std::size_t i = 0; i < links_.size(); ++i) ask(i);
    std::array<char, 4096> buffer{};
    for (auto left = reads_in_a_round * reply_size; left > 0;) {
      if (poll(watched_.data(), watched_.size(), 5000) <= 0) throw std::runtime_error("no reply");
      for (std::size_t i = 0; i < links_.size(); ++i) {
        if (watched_[i].revents == 0) continue;
        const std::size_t count = checked(
            static_cast<int>(read(watched_[i].fd, buffer.data(), buffer.size())), "cannot read");
        left -= count;
        owed[i] -= count;
        if (owed[i] == 0 && unsent > 0) ask(i);
      }
    }
  }

 private:
  std::size_t depth_;
  Bytes requests_;
  std::vector<std::unique_ptr<Link>> links_;
  std::vector<pollfd> watched_;
};

void unpaced_tcp(benchmark::State& state) {
  const Served ours("<tcp/>", false);
  std::optional<LibmodbusServer> peer(std::in_place);
  Load on_ours(*ours.address().tcp, state.range(0), state.range(1));
  Load on_peer(peer->address(), state.range(0), state.range(1));
  compare_rates(
      state, reads_in_a_round, [&] { on_ours.round(); }, [&] { on_peer.round(); });
  peer.reset();
}

BENCHMARK(unpaced_tcp)
    ->ArgNames({"clients", "depth"})
    ->Args({1, 1})
    ->Args({64, 1})
    ->Args({64, 16})
    ->Iterations(10);

}  // namespace
}  // namespace fieldbench::benchmarks
