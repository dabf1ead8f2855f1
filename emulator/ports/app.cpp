#include "emulator/ports/app.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <csignal>

#include <fmt/core.h>

namespace si2emu::ports {

App::App(EventLoop& loop, const Command& command, std::function<void()> on_exit,
         std::function<void(std::string_view)> on_output) {
  int ends[2];
  checked(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends), "start APP");
  Descriptor our_socket(ends[0]);
  const Descriptor their_socket(ends[1]);
  checked(pipe2(ends, O_CLOEXEC), "start APP");
  Descriptor our_output(ends[0]);
  const Descriptor their_output(ends[1]);

  supervisor_ = start_supervisor(command, their_socket.get(), their_output.get());

  output_stream_.emplace(loop, std::move(our_output),
                         [this, on_output = std::move(on_output)](ByteView data) {
                           keep_output(chars_of(data));
                           if (on_output) on_output(chars_of(data));
                         });
  const auto reported = std::make_shared<Ending>(Ending{.status = SIGKILL});
  socket_.emplace(
      loop, std::move(our_socket),
      [reported](ByteView data) {
        std::memcpy(static_cast<void*>(reported.get()), data.data(),
                    std::min(data.size(), sizeof(Ending)));
      },
      [this, reported, on_exit = std::move(on_exit)] {
        ending_ = *reported;
        output_stream_->drain();
        on_exit();
      });
}

// The wait is bounded, since there are processes that not even SIGKILL can end.
App::~App() {
  constexpr int longest_wait_ms = 200;
  send(socket_->fd(), &kill_request, 1, MSG_NOSIGNAL);
  pollfd closed{socket_->fd(), POLLRDHUP, 0};
  if (poll(&closed, 1, longest_wait_ms) == 1) waitpid(supervisor_, nullptr, 0);
}

void App::stop() { send(socket_->fd(), &stop_request, 1, MSG_NOSIGNAL); }

bool App::has_crashed() const { return WIFSIGNALED(ending_->status); }

std::string App::describe_exit() const {
  const int status = ending_->status;
  if (start_error() != 0) return fmt::format("could not be started: {}", strerror(start_error()));
  if (WIFSIGNALED(status)) {
    return fmt::format("was ended by signal {} ({})", WTERMSIG(status),
                       strsignal(WTERMSIG(status)));
  }
  return fmt::format("exited with status {}", WEXITSTATUS(status));
}

void App::keep_output(std::string_view text) {
  output_ += text;
  if (output_.size() <= max_output) return;
  output_.erase(0, output_.size() - max_output);
  output_cut_ = true;
}

std::string App::output() const {
  return output_cut_ ? "(earlier output left out)\n" + output_ : output_;
}

}  // namespace si2emu::ports
