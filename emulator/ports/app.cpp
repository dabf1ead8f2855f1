#include "emulator/ports/app.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <termios.h>

#include <csignal>
#include <cstdlib>

#include <fmt/core.h>

namespace si2emu::ports {

namespace {

struct Ends {
  Descriptor ours;
  Descriptor theirs;
};

Ends make_pipe() {
  int ends[2];
  checked(pipe2(ends, O_CLOEXEC), "start APP");
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

// It changes no byte, and is so wide that a program which minds that breaks no line.
Ends make_terminal() {
  Descriptor ours(checked(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC), "open a terminal for APP"));
  checked(unlockpt(ours.get()), "open a terminal for APP");
  Descriptor theirs(checked(ioctl(ours.get(), TIOCGPTPEER, O_RDWR | O_NOCTTY | O_CLOEXEC),
                            "open a terminal for APP"));
  termios settings{};
  tcgetattr(theirs.get(), &settings);
  cfmakeraw(&settings);
  tcsetattr(theirs.get(), TCSANOW, &settings);
  const winsize size{.ws_row = 50, .ws_col = 1000};
  ioctl(theirs.get(), TIOCSWINSZ, &size);
  return {std::move(ours), std::move(theirs)};
}

}  // namespace

App::App(EventLoop& loop, const Command& command, Output output, std::function<void()> on_exit,
         const OnOutput& on_output) {
  int ends[2];
  checked(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends), "start APP");
  Descriptor our_socket(ends[0]);
  const Descriptor their_socket(ends[1]);
  Ends errors = make_pipe();
  std::optional<Ends> own;
  if (output != Output::with_errors)
    own = output == Output::terminal ? make_terminal() : make_pipe();

  supervisor_ = start_supervisor(command, their_socket.get(),
                                 (own ? own->theirs : errors.theirs).get(), errors.theirs.get());

  errors_.emplace(loop, std::move(errors.ours),
                  [on_output](ByteView data) { on_output(chars_of(data), true); });
  if (own)
    output_.emplace(loop, std::move(own->ours),
                    [on_output](ByteView data) { on_output(chars_of(data), false); });
  const auto reported = std::make_shared<Ending>(Ending{.status = SIGKILL});
  socket_.emplace(
      loop, std::move(our_socket),
      [reported](ByteView data) {
        std::memcpy(static_cast<void*>(reported.get()), data.data(),
                    std::min(data.size(), sizeof(Ending)));
      },
      [this, reported, on_exit = std::move(on_exit)] {
        ending_ = *reported;
        if (output_) output_->drain();
        errors_->drain();
        on_exit();
      });
}

// The wait is bounded, since there are processes that not even SIGKILL can end.
App::~App() {
  constexpr int longest_wait_ms = 200;
  kill();
  pollfd closed{socket_->fd(), POLLRDHUP, 0};
  if (poll(&closed, 1, longest_wait_ms) == 1) waitpid(supervisor_, nullptr, 0);
}

void App::stop() { send(socket_->fd(), &stop_request, 1, MSG_NOSIGNAL); }

void App::kill() { send(socket_->fd(), &kill_request, 1, MSG_NOSIGNAL); }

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

}  // namespace si2emu::ports
