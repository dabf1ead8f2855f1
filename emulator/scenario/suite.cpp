#include "emulator/scenario/suite.hpp"

#include <atomic>
#include <list>
#include <map>
#include <mutex>
#include <thread>

#include "emulator/scenario/yaml.hpp"

namespace si2emu::scenario {
namespace {

using ports::WallClock;

// One file on its way from being read to being reported.
struct Case {
  std::size_t index;
  WallClock::time_point started = WallClock::now();
  Result result;
  bool filtered_out = false;
  std::optional<Scenario> scenario;  // Set if there is something to run.
  line::Trace trace;
  std::optional<AppRun> run;
};

bool contains(std::string_view text, std::string_view part) {
  return to_lower(text).find(to_lower(part)) != std::string::npos;
}

void run_virtual(Case& one, const std::atomic<int>& interruptions) {
  try {
    bench::Bench bench(one.scenario->setup, one.trace);
    bench::Script script(one.scenario->steps);
    script.interruptions = &interruptions;
    one.result.follow(script);
    bench.run(script);
    one.result.judge(bench, script);
    one.result.close(bench);
    if (one.result.status == Result::Status::passed) one.scenario->require_a_test();
  } catch (const InputError& error) {
    one.result.refuse(error);
  }
}

class Runner {
 public:
  Runner(const Suite& suite, const ports::Interruption& interruption)
      : suite_(suite), interruption_(interruption) {}

  void run_in_threads() {
    std::vector<std::jthread> helpers;
    for (std::size_t i = 1; i < std::min(suite_.jobs, suite_.files.size()); ++i) {
      helpers.emplace_back([this] { work_off_virtually(); });
    }
    work_off_virtually();
  }

  // Real time is mostly waiting, so one thread serves all the benches.
  void run_with_app() {
    loop_.emplace();
    const ports::Stream signals(*loop_, interruption_.watch(), [this](ByteView /*count*/) {
      for (Case& one : running_) one.run->interrupt();
      if (interruption_.count() > 1) loop_->stop();
    });
    loop_->post([this] { start_apps(); });
    loop_->run();
    for (Case& one : running_) report(one);
    running_.clear();
    work_off_virtually();  // If any are left, they are skipped.
  }

 private:
  void work_off_virtually() {
    for (std::size_t index = 0; (index = next_++) < suite_.files.size();) {
      Case one{index};
      if (prepare(one)) run_virtual(one, interruption_.count());
      report(one);
    }
  }

  void start_apps() {
    while (!port_is_taken_ && running_.size() < suite_.jobs && next_ < suite_.files.size()) {
      const auto one = running_.emplace(running_.end(), next_++);
      const auto retire = [this, one] {
        report(*one);
        if (one->run && !one->scenario->shares_ports()) port_is_taken_ = false;
        running_.erase(one);
      };
      try {
        if (prepare(*one)) {
          one->run.emplace(*loop_, *one->scenario, *suite_.app, one->trace, one->result,
                           interruption_.count(), [this, retire] {
                             loop_->post([this, retire] {
                               retire();
                               start_apps();
                             });
                           });
          port_is_taken_ = !one->scenario->shares_ports();
        }
      } catch (const InputError& error) {
        one->result.refuse(error);
      }
      if (!one->run) retire();
    }
    if (running_.empty()) loop_->stop();
  }

  bool prepare(Case& one) {
    const ScenarioFile& file = suite_.files[one.index];
    Result& result = one.result;
    result.name = result.path = file.path;
    try {
      bench::Node document = parse_yaml(file.load());
      if (const bench::Node* name = document.find("name"); name != nullptr && name->is_scalar()) {
        result.name = name->text;
      }
      one.filtered_out =
          !contains(result.name, suite_.filter) && !contains(file.path, suite_.filter);
      if (one.filtered_out) return false;
      if (interruption_.count() > 0) {
        result.skip_reason = skipped_by_interruption;
      } else if (suite_.adapt) {
        result.skip_reason = suite_.adapt(document);
      }
      if (result.skip_reason.empty())
        one.scenario = read_scenario(std::move(document), suite_.load);
      if (one.scenario && one.scenario->needs_app && !suite_.app) {
        if (file.named) {
          const bench::Node& written = one.scenario->document;
          written.find(written.find("needs") != nullptr ? "needs" : "steps")
              ->refuse("this scenario needs a program at the far end",
                       "add '-- APP ARGS...' to the command");
        }
        result.skip_reason = "it needs an APP";
      }
      // An APP that is stopped has no exit status that could be the test.
      if (one.scenario && suite_.app && suite_.app->stop_app) one.scenario->require_a_test();
    } catch (const InputError& error) {
      result.refuse(error);
      return false;
    }
    if (!result.skip_reason.empty()) {
      result.status = Result::Status::skipped;
      return false;
    }
    result.name = one.scenario->name;
    if (suite_.on_begin) std::call_once(begun_, suite_.on_begin);
    if (suite_.on_start) suite_.on_start(*one.scenario, one.trace);
    return true;
  }

  void report(Case& one) {
    one.result.wall_time = WallClock::now() - one.started;
    const std::scoped_lock lock(mutex_);
    waiting_[one.index] = one.filtered_out ? std::nullopt : std::optional(one.result);
    for (; waiting_.contains(reported_); waiting_.erase(reported_++)) {
      if (waiting_[reported_]) publish(*waiting_[reported_]);
    }
  }

  // A signal can fall between two scenarios, and the report must not look complete then.
  void publish(Result& result) {
    if (result.skip_reason == skipped_by_interruption && !has_shown_interruption_) {
      result.interrupt({"the run was interrupted before this scenario"});
    }
    if (result.status == Result::Status::interrupted) has_shown_interruption_ = true;
    suite_.on_result(result);
  }

  const Suite& suite_;
  const ports::Interruption& interruption_;
  std::once_flag begun_;
  bool has_shown_interruption_ = false;
  std::atomic<std::size_t> next_ = 0;
  std::mutex mutex_;
  std::map<std::size_t, std::optional<Result>> waiting_;
  std::size_t reported_ = 0;

  std::optional<ports::EventLoop> loop_;
  std::list<Case> running_;
  bool port_is_taken_ = false;
};

}  // namespace

void Suite::run(const ports::Interruption& interruption) const {
  Runner runner(*this, interruption);
  app ? runner.run_with_app() : runner.run_in_threads();
}

}  // namespace si2emu::scenario
