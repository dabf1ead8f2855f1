#include "emulator/live/app_suite.hpp"

#include <cstdlib>
#include <list>
#include <thread>

#include "emulator/live/app_run.hpp"
#include "emulator/live/second_look.hpp"

namespace si2emu::live {
namespace {

// Other programs can keep APP from running, even if we are woken in time.
bool is_host_busy() {
  double load = 0;
  return getloadavg(&load, 1) == 1 && load > std::thread::hardware_concurrency();
}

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
    for (Running& one : doubtful_) report(one);
    running_.clear();
    cases_.run_virtually();  // If any are left, they are skipped.
  }

 private:
  struct Running : scenario::Case {
    explicit Running(std::size_t file) : Case{file} {}
    Looks looks;
    std::optional<AppRun> run;
  };
  using Position = std::list<Running>::iterator;

  // One at a time, so that those which are running get their turn in between.
  void start_more() {
    const std::optional<std::size_t> index =
        !port_is_taken_ && running_.size() < jobs_ ? cases_.take_index() : std::nullopt;
    if (index) {
      start(running_.emplace(running_.end(), *index));
      for (Running& one : running_) one.looks.has_shared_host |= running_.size() > 1;
    } else if (!running_.empty()) {
      return;
    } else if (!doubtful_.empty()) {
      take_second_look();
    } else {
      return loop_.stop();
    }
    loop_.post([this] { start_more(); });
  }

  std::string find_doubt(const Running& one) const {
    return app_.takes_second_look ? second_looks_.find_doubt(one.looks, one.result) : "";
  }

  void take_second_look() {
    Running& old = doubtful_.front();
    if (std::string doubt = find_doubt(old); doubt.empty() || interruption_.count() > 0) {
      report(old);
    } else {
      const auto one = running_.emplace(running_.end(), old.index);
      one->looks = SecondLooks::next(std::move(old.looks), old.result, std::move(doubt));
      start(one);
    }
    doubtful_.pop_front();
  }

  void start(Position one) {
    const auto on_done = [this, one] {
      loop_.post([this, one] {
        retire(one);
        start_more();
      });
    };
    try {
      if (cases_.prepare(*one)) {
        one->run.emplace(loop_, *one->scenario, app_, one->trace, one->result,
                         interruption_.count(), on_done);
        port_is_taken_ = !one->scenario->setup.shares_ports();
      }
    } catch (const InputError& error) {
      one->result.refuse(error);
    }
    if (!one->run) retire(one);
  }

  void retire(Position one) {
    if (one->run && !one->scenario->setup.shares_ports()) port_is_taken_ = false;
    one->run.reset();
    second_looks_.learn(one->looks, one->result, is_host_busy());
    if (!find_doubt(*one).empty()) return doubtful_.splice(doubtful_.end(), running_, one);
    report(*one);
    running_.erase(one);
  }

  void report(Running& one) {
    one.result = SecondLooks::conclude(one.looks, std::move(one.result));
    cases_.report(one);
  }

  const std::size_t jobs_;
  const AppOptions& app_;
  const ports::Interruption& interruption_;
  scenario::SuiteRun cases_;
  ports::EventLoop loop_;
  std::list<Running> running_;
  std::list<Running> doubtful_;
  SecondLooks second_looks_;
  bool port_is_taken_ = false;
};

}  // namespace

void run_with_app(const scenario::Suite& suite, const AppOptions& app,
                  const ports::Interruption& interruption) {
  AppSuiteRun(suite, app, interruption).run();
}

}  // namespace si2emu::live
