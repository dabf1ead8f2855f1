#include "emulator/cli/terminal.hpp"

#include <poll.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <thread>
#include <utility>

#include "base/time.hpp"

namespace si2emu::cli {
namespace {

constexpr std::size_t max_pending = 1 << 20;
// Under heavy traffic, waking the writer for every line would cost more than the line.
constexpr Duration time_between_writes = 5ms;
constexpr Duration time_to_finish = 200ms;

std::atomic<bool> has_lost_output;

void note_output_error(int error) {
  if (error == 0 || has_lost_output.exchange(true)) return;
  print_error(std::string("si2emu: error: cannot write to standard output: ") +
              std::strerror(error) + "\n");
}

}  // namespace

int write_all(int fd, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = write(fd, text.data(), text.size());
    if (count >= 0) {
      text.remove_prefix(count);
    } else if (errno == EAGAIN) {
      pollfd writable{fd, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

Palette palette_for(int fd) {
  const char* no_color = std::getenv("NO_COLOR");
  const char* term = std::getenv("TERM");
  return {isatty(fd) != 0 && (no_color == nullptr || *no_color == '\0') &&
          (term == nullptr || std::string_view(term) != "dumb")};
}

void print(std::string_view text) { note_output_error(write_all(STDOUT_FILENO, text)); }

bool all_was_printed() {
  // The console prints through the C library, as its line editor does.
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) note_output_error(EIO);
  return !has_lost_output;
}

void print_error(std::string_view text) { write_all(STDERR_FILENO, text); }

struct BackgroundOutput::State {
  std::string (*describe_gap)(std::size_t);
  std::mutex mutex;
  std::condition_variable changed;
  std::string pending;
  std::size_t left_out = 0;
  bool idle = false;
  bool closing = false;
  bool closed = false;

  void write_until_closed() {
    std::unique_lock lock(mutex);
    while (!closing || !pending.empty()) {
      idle = true;
      changed.wait(lock, [this] { return closing || !pending.empty(); });
      idle = false;
      std::string text = std::exchange(pending, {});
      if (left_out > 0) text += describe_gap(std::exchange(left_out, 0));
      lock.unlock();
      // Whoever has started a server may stop listening to it, or never listen.
      if (const int error = write_all(STDOUT_FILENO, text); error != EPIPE && error != EBADF)
        note_output_error(error);
      lock.lock();
      changed.wait_for(lock, time_between_writes, [this] { return closing; });
    }
    closed = true;
    changed.notify_all();
  }
};

BackgroundOutput::BackgroundOutput(std::string (*describe_gap)(std::size_t))
    : state_(std::make_shared<State>()) {
  state_->describe_gap = describe_gap;
  // Detached, because a reader that has stalled would block it for ever.
  std::thread([state = state_] { state->write_until_closed(); }).detach();
}

BackgroundOutput::~BackgroundOutput() {
  std::unique_lock lock(state_->mutex);
  state_->closing = true;
  state_->changed.notify_all();
  state_->changed.wait_for(lock, time_to_finish, [this] { return state_->closed; });
}

void BackgroundOutput::print(std::string_view text) {
  const std::scoped_lock lock(state_->mutex);
  if (state_->pending.size() > max_pending) {
    ++state_->left_out;
    return;
  }
  state_->pending += text;
  if (state_->idle) state_->changed.notify_all();
  state_->idle = false;
}

}  // namespace si2emu::cli
