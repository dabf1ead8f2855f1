#include "emulator/ports/supervisor.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>

#include "emulator/ports/descriptor.hpp"
#include "emulator/ports/process_tree.hpp"

namespace si2emu::ports {
namespace {

using Clock = std::chrono::steady_clock;

// Its arguments are this name, the entries for the environment, `--`, and the command.
constexpr const char* supervisor_name = "si2emu-supervisor";
constexpr int socket_fd = 3;
constexpr std::chrono::seconds time_to_obey_sigterm{1};

// Gives errno, or 0.
int spawn(pid_t& pid, const char* program, std::vector<std::string> arguments, bool blocks_signals,
          short placement, const posix_spawn_file_actions_t* actions) {
  std::vector<char*> pointers(arguments.size() + 1);
  std::ranges::transform(arguments, pointers.begin(),
                         [](std::string& text) { return text.data(); });
  sigset_t all;
  sigset_t none;
  sigfillset(&all);
  sigemptyset(&none);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, blocks_signals ? &all : &none);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | placement);
  const int error = posix_spawnp(&pid, program, actions, &attributes, pointers.data(), environ);
  posix_spawnattr_destroy(&attributes);
  return error;
}

// As a subreaper it inherits each orphan, so it has descendants for as long as it has children.
class Supervisor {
 public:
  explicit Supervisor(pid_t app) : app_(app) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    child_signals_ = Descriptor(signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK));
  }

  Ending wait_for_all() {
    while (reap()) {
      if (app_has_ended_) begin_to_stop();
      if (is_stopping() && Clock::now() >= kill_time_) signal_descendants(SIGKILL);
      wait_for_news();
    }
    return ending_;
  }

 private:
  bool is_stopping() const { return kill_time_ != Clock::time_point::max(); }

  // False once no child is left.
  bool reap() {
    int status = 0;
    pid_t ended = 0;
    while ((ended = waitpid(-1, &status, WNOHANG)) > 0) {
      if (ended != app_) continue;
      ending_ = {.status = status, .stopped = is_stopping()};
      app_has_ended_ = true;
    }
    return ended == 0;
  }

  void begin_to_stop() {
    if (is_stopping()) return;
    signal_descendants(SIGTERM);
    kill_time_ = Clock::now() + time_to_obey_sigterm;
  }

  void wait_for_news() {
    constexpr int check_every_ms = 50;
    pollfd watched[] = {{child_signals_.get(), POLLIN, 0},
                        {socket_is_open_ ? socket_fd : -1, POLLIN, 0}};
    poll(watched, std::size(watched), is_stopping() ? check_every_ms : -1);
    signalfd_siginfo info{};
    while (read(child_signals_.get(), &info, sizeof info) > 0) {
    }
    if (watched[1].revents == 0 || !reap()) return;
    char request = 0;
    socket_is_open_ = read(socket_fd, &request, 1) == 1;
    if (request == kill_request) kill_time_ = Clock::now();
    begin_to_stop();
  }

  const pid_t app_;
  Descriptor child_signals_;
  Ending ending_;
  Clock::time_point kill_time_ = Clock::time_point::max();
  bool app_has_ended_ = false;
  bool socket_is_open_ = true;
};

}  // namespace

int start_supervisor(const Command& command, int socket, int output, int errors) {
  std::vector<std::string> arguments{supervisor_name};
  arguments.insert(arguments.end(), command.environment.begin(), command.environment.end());
  arguments.emplace_back("--");
  arguments.insert(arguments.end(), command.arguments.begin(), command.arguments.end());

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
  if (!command.folder.empty())
    posix_spawn_file_actions_addchdir_np(&actions, command.folder.c_str());
  posix_spawn_file_actions_adddup2(&actions, socket, socket_fd);
  pid_t pid = 0;
  const int error =
      spawn(pid, "/proc/self/exe", std::move(arguments), true, POSIX_SPAWN_SETSID, &actions);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw InputError(std::string("cannot start APP: ") + std::strerror(error));
  return pid;
}

void become_supervisor_if_asked(std::span<char*> arguments) {
  if (arguments.empty() || std::string_view(arguments[0]) != supervisor_name) return;
  prctl(PR_SET_NAME, supervisor_name);
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  closefrom(socket_fd + 1);
  fcntl(socket_fd, F_SETFD, FD_CLOEXEC);

  const auto dashes = std::ranges::find(arguments, std::string_view("--"));
  if (arguments.end() - dashes < 2) _exit(EXIT_FAILURE);
  std::for_each(arguments.begin() + 1, dashes, putenv);
  pid_t app = 0;
  Ending ending{.start_error = spawn(app, dashes[1], {dashes + 1, arguments.end()}, false,
                                     POSIX_SPAWN_SETPGROUP, nullptr)};
  if (ending.start_error == 0) ending = Supervisor(app).wait_for_all();
  _exit(write(socket_fd, &ending, sizeof ending) < 0 ? EXIT_FAILURE : EXIT_SUCCESS);
}

}  // namespace si2emu::ports
