#include "harness/report/console.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

#include "harness/report/printable.hpp"
#include "simulators/endpoints/file_descriptor.hpp"

namespace fieldbench {
namespace {

constexpr std::size_t most_queued_bytes = 4 << 20;

/// Returns an errno, or 0.
int write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    if (const auto count = write(descriptor, text.data(), text.size()); count >= 0) {
      text.remove_prefix(count);
    } else if (errno == EAGAIN) {
      pollfd writable{descriptor, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

}  // namespace

struct Console::Queue {
  std::mutex mutex;
  std::condition_variable changed;
  std::string text;
  std::size_t left_out = 0;
  bool closed = false;
  bool drained = false;

  void add(std::string_view line, bool may_drop) {
    const auto safe = printable(line);
    const std::scoped_lock lock(mutex);
    if (may_drop && (left_out > 0 || text.size() > most_queued_bytes)) {
      ++left_out;
      return;
    }
    text.append(safe).push_back('\n');
    changed.notify_all();
  }

  void drain() {
    int failure = 0;
    std::unique_lock lock(mutex);
    while (true) {
      changed.wait(lock, [this] { return closed || !text.empty(); });
      if (text.empty()) break;
      auto batch = std::exchange(text, {});
      if (left_out > 0) {
        batch += fmt::format("({} lines left out: the output was not read in time)\n",
                             std::exchange(left_out, 0));
      }
      lock.unlock();
      if (failure == 0) {
        failure = write_all(STDOUT_FILENO, batch);
        if (failure != 0 && failure != EPIPE) {
          print_error("fieldbench: cannot write to standard output: " + error_text(failure));
        }
      }
      lock.lock();
    }
    drained = true;
    changed.notify_all();
  }
};

Console::Console(std::optional<Duration> patience)
    : queue_(std::make_shared<Queue>()), patience_(patience) {
  // Detached, because a write to a full pipe cannot be called back.
  std::thread([queue = queue_] { queue->drain(); }).detach();
}

Console::~Console() {
  std::unique_lock lock(queue_->mutex);
  queue_->closed = true;
  queue_->changed.notify_all();
  queue_->changed.wait_for(lock, patience_.value_or(longest_duration),
                           [this] { return queue_->drained; });
}

void Console::print(std::string_view line) { queue_->add(line, false); }

void Console::print(const Lines& lines) {
  for (const auto& line : lines) print(line);
}

void Console::log(std::string_view line) { queue_->add(line, true); }

bool print_now(std::string_view line) {
  return std::puts(printable(line).c_str()) >= 0 && std::fflush(stdout) == 0;
}

void print_error(std::string_view line) { write_all(STDERR_FILENO, printable(line) + '\n'); }

}  // namespace fieldbench
