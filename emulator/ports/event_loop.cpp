#include "emulator/ports/event_loop.hpp"

#include <sys/ioctl.h>

#include <array>
#include <csignal>
#include <optional>

#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>

namespace si2emu::ports {

namespace asio = boost::asio;
using boost::system::error_code;

namespace {

// On a terminal, read() and poll() would sleep until the kernel has passed on what is under way.
bool has_input(int fd) {
  int count = 0;
  return ioctl(fd, FIONREAD, &count) == 0 && count > 0;
}

}  // namespace

struct EventLoop::State {
  asio::io_context context{1};
  std::optional<asio::signal_set> signals;
  std::function<void(int)> on_signal;

  void await_signal() {
    signals->async_wait([this](const error_code& error, int number) {
      if (error) return;
      await_signal();
      on_signal(number);
    });
  }
};

EventLoop::EventLoop() : state_(std::make_unique<State>()) {
  // A client that has gone must show as a failed write, and not end the program.
  std::signal(SIGPIPE, SIG_IGN);
}

EventLoop::~EventLoop() = default;

void EventLoop::run() {
  const auto keep_running = asio::make_work_guard(state_->context);
  state_->context.run();
  state_->context.restart();
}

void EventLoop::stop() { state_->context.stop(); }

void EventLoop::post(std::function<void()> task) { asio::post(state_->context, std::move(task)); }

void EventLoop::on_signal(std::function<void(int)> handler) {
  struct sigaction hangup{};
  sigaction(SIGHUP, nullptr, &hangup);
  state_->signals.emplace(state_->context, SIGINT, SIGTERM);
  if (hangup.sa_handler != SIG_IGN) state_->signals->add(SIGHUP);  // Respects nohup.
  state_->on_signal = std::move(handler);
  state_->await_signal();
}

asio::io_context& EventLoop::context() { return state_->context; }

struct Timer::State {
  asio::steady_timer timer;
  std::function<void()> on_expiry;
  WallClock::time_point expiry = WallClock::time_point::max();
  // Asio cannot cancel a wait that has already ended, so such a wait is told by its number.
  std::uint64_t wait_number = 0;
};

Timer::Timer(EventLoop& loop, std::function<void()> on_expiry)
    : state_(new State{asio::steady_timer(loop.context()), std::move(on_expiry)}) {}

void Timer::expire_at(WallClock::time_point time) {
  state_->expiry = time;
  state_->timer.expires_at(time);
  state_->timer.async_wait([state = state_, number = ++state_->wait_number](const error_code&) {
    if (number != state->wait_number) return;
    state->expiry = WallClock::time_point::max();
    state->on_expiry();
  });
}

void Timer::cancel() {
  ++state_->wait_number;
  state_->expiry = WallClock::time_point::max();
  state_->timer.cancel();
}

WallClock::time_point Timer::expiry() const { return state_->expiry; }

struct Stream::State : std::enable_shared_from_this<State> {
  State(asio::io_context& context, int fd) : descriptor(context, fd) {
    descriptor.non_blocking(true);
  }

  // Waits for readiness rather than for data, so that no bytes are ever held by a queued handler,
  // where `drain` could not reach them.
  void await_input() {
    if (awaiting_input || !wants_input || ended) return;
    awaiting_input = true;
    descriptor.async_wait(asio::posix::descriptor_base::wait_read,
                          [self = shared_from_this()](const error_code&) {
                            self->awaiting_input = false;
                            if (self->wants_input && self->read_once() && self->polls)
                              self->poll_briefly();
                            self->await_input();
                          });
  }

  // The reads are bounded, so that timers and other ports get their turn. It must not yield: on a
  // loaded machine that stalls the loop for seconds.
  void poll_briefly() {
    constexpr int max_reads = 16;
    constexpr std::chrono::microseconds poll_time{50};
    WallClock::time_point give_up = WallClock::now() + poll_time;
    for (int reads = 0; reads < max_reads && wants_input && !ended;) {
      if (has_input(descriptor.native_handle())) {
        if ((rival >= 0 && has_input(rival)) || !read_once()) return;
        ++reads;
        give_up = WallClock::now() + poll_time;
      } else if (WallClock::now() >= give_up) {
        return;
      }
    }
  }

  bool read_once() {
    if (ended) return false;
    std::array<Byte, 4096> buffer;
    const ssize_t count = ::read(descriptor.native_handle(), buffer.data(), buffer.size());
    if (count > 0) {
      on_data(ByteView(buffer).first(count));
    } else if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
      ended = true;
      if (on_end) on_end();
    }
    return count > 0;
  }

  void flush() {
    if (unsent.empty() || awaiting_output || !descriptor.is_open()) return;
    const ssize_t count = ::write(descriptor.native_handle(), unsent.data(), unsent.size());
    if (count < 0 && errno != EAGAIN && errno != EINTR) return unsent.clear();
    unsent.erase(unsent.begin(), unsent.begin() + std::max<ssize_t>(count, 0));
    if (unsent.empty()) return;
    awaiting_output = true;
    descriptor.async_wait(asio::posix::descriptor_base::wait_write,
                          [self = shared_from_this()](const error_code&) {
                            self->awaiting_output = false;
                            self->flush();
                          });
  }

  asio::posix::stream_descriptor descriptor;
  std::function<void(ByteView)> on_data;
  std::function<void()> on_end;
  Bytes unsent;
  bool polls = false;
  int rival = -1;
  bool wants_input = true;
  bool awaiting_input = false;
  bool awaiting_output = false;
  bool ended = false;
};

Stream::Stream(EventLoop& loop, Descriptor descriptor, std::function<void(ByteView)> on_data,
               std::function<void()> on_end)
    : state_(std::make_shared<State>(loop.context(), descriptor.release())) {
  state_->on_data = std::move(on_data);
  state_->on_end = std::move(on_end);
  state_->await_input();
}

Stream::~Stream() {
  state_->ended = true;
  error_code ignored;
  state_->descriptor.close(ignored);  // NOLINT(bugprone-unused-return-value): it is `ignored`
}

int Stream::fd() const { return state_->descriptor.native_handle(); }

bool Stream::write(ByteView bytes) {
  if (state_->unsent.size() >= max_unsent) return false;
  append(state_->unsent, bytes);
  state_->flush();
  return true;
}

void Stream::poll_after_input(const Stream* rival) {
  state_->polls = true;
  state_->rival = rival != nullptr ? rival->fd() : -1;
}

void Stream::discard_unsent() { state_->unsent.clear(); }

void Stream::set_reading(bool wanted) {
  state_->wants_input = wanted;
  state_->await_input();
}

void Stream::drain() {
  constexpr int max_reads = 32;
  const std::shared_ptr<State> state = state_;
  for (int i = 0; i < max_reads && state->read_once(); ++i) {
  }
}

}  // namespace si2emu::ports
