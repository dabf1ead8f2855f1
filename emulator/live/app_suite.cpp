#include "emulator/live/app_suite.hpp"

#include <list>

#include "emulator/live/app_run.hpp"

namespace si2emu::live {
namespace {

// Real time is mostly waiting, so one thread serves all the benches.
class AppSuiteRun {
 public:
  AppSuiteRun(const scenario::Suite& suite, const AppOptions& app,
              const ports::Interruption& interruption)
      : jobs_(suite.jobs),
        app_(app),
        interruption_(interruption),
        cases_(suite, interruption.count()) {}

  void run() {
    const ports::Stream signals(loop_, interruption_.watch(), [this](ByteView /*count*/) {
      for (Running& one : running_) one.run->interrupt();
      if (interruption_.count() > 1) loop_.stop();
    });
    loop_.post([this] { start_more(); });
    loop_.run();
    for (Running& one : running_) cases_.report(one);
    running_.clear();
    cases_.run_virtually();  // If any are left, they are skipped.
  }

 private:
  struct Running : scenario::Case {
    explicit Running(std::size_t file) : Case{file} {}
    std::optional<AppRun> run;
  };
  using Position = std::list<Running>::iterator;

  void start_more() {
    while (!port_is_taken_ && running_.size() < jobs_) {
      const std::optional<std::size_t> index = cases_.take_index();
      if (!index) break;
      const auto one = running_.emplace(running_.end(), *index);
      if (cases_.prepare(*one)) start(one);
      if (!one->run) retire(one);
    }
    if (running_.empty()) loop_.stop();
  }

  void start(Position one) {
    const auto on_done = [this, one] {
      loop_.post([this, one] {
        retire(one);
        start_more();
      });
    };
    try {
      one->run.emplace(loop_, *one->scenario, app_, one->trace, one->result, interruption_.count(),
                       on_done);
      port_is_taken_ = !one->scenario->setup.shares_ports();
    } catch (const InputError& error) {
      one->result.refuse(error);
    }
  }

  void retire(Position one) {
    cases_.report(*one);
    if (one->run && !one->scenario->setup.shares_ports()) port_is_taken_ = false;
    running_.erase(one);
  }

  const std::size_t jobs_;
  const AppOptions& app_;
  const ports::Interruption& interruption_;
  scenario::SuiteRun cases_;
  ports::EventLoop loop_;
  std::list<Running> running_;
  bool port_is_taken_ = false;
};

}  // namespace

void run_with_app(const scenario::Suite& suite, const AppOptions& app,
                  const ports::Interruption& interruption) {
  AppSuiteRun(suite, app, interruption).run();
}

}  // namespace si2emu::live
