#include "emulator/cli/commands.hpp"
#include "emulator/cli/console_thread.hpp"
#include "emulator/inspect/console/directory.hpp"

namespace si2emu::cli {
namespace {

std::string only_running_emulator() {
  const std::vector<std::string> urls = inspect::running_emulators();
  if (urls.empty()) throw InputError("no 'si2emu serve' is running", "start one, or give its URL");
  if (urls.size() > 1)
    throw InputError("several emulators are running", "give one of " + join(urls, ", "));
  return urls.front();
}

}  // namespace

int console(const ConsoleOptions& options) {
  ports::EventLoop loop;
  ConsoleThread thread(
      loop,
      inspect::Endpoint::parse(options.url.empty() ? only_running_emulator() : options.url,
                               options.token),
      true);
  loop.on_signal([&](int number) { thread.on_signal(number); });
  loop.run();
  return thread.finish() ? success : failure;
}

}  // namespace si2emu::cli
