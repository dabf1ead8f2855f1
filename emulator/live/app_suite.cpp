#include "emulator/live/app_suite.hpp"

#include <algorithm>
#include <cstdlib>
#include <list>
#include <set>
#include <thread>

#include <fmt/core.h>

#include "emulator/live/app_run.hpp"

namespace si2emu::live {
namespace {

constexpr int most_looks = 4;
// On a host that stalls all the time, running each case again and again would only take long.
constexpr int most_spoiled_looks = 6;

// Other programs can keep APP from running, even if we are woken in time.
bool is_host_busy() {
  double load = 0;
  return getloadavg(&load, 1) == 1 && load > std::thread::hardware_concurrency();
}

bool has_timing_error(const scenario::Result& result) {
  return std::ranges::any_of(result.findings, [](const line::Finding& finding) {
    return finding.rule->is_error() && finding.rule->depends_on_time;
  });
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
    for (Running& one : doubtful_) cases_.report(one);
    running_.clear();
    cases_.run_virtually();  // If any are left, they are skipped.
  }

 private:
  struct Running : scenario::Case {
    explicit Running(std::size_t file) : Case{file} {}
    bool had_company = false;
    int looks = 1;
    std::string earlier_doubt;
    std::optional<AppRun> run;
  };
  using Position = std::list<Running>::iterator;

  // One at a time, so that those which are running get their turn in between.
  void start_more() {
    const std::optional<std::size_t> index =
        !port_is_taken_ && running_.size() < jobs_ ? cases_.take_index() : std::nullopt;
    if (index) {
      start(running_.emplace(running_.end(), *index));
      for (Running& one : running_) one.had_company = one.had_company || running_.size() > 1;
    } else if (!running_.empty()) {
      return;
    } else if (!doubtful_.empty()) {
      take_second_look();
    } else {
      return loop_.stop();
    }
    loop_.post([this] { start_more(); });
  }

  bool has_confirmed_error(const scenario::Result& result) const {
    return std::ranges::any_of(result.findings, [this](const line::Finding& finding) {
      return finding.rule->is_error() && confirmed_.contains(finding.rule);
    });
  }

  // What a busy host could explain. Empty if there is nothing, or if APP has shown it alone too.
  std::string find_doubt(const Running& one) const {
    const scenario::Result& result = one.result;
    if (!app_.takes_second_look || one.looks == most_looks) return "";
    // Whatever has led to a crash could happen on the plant too.
    if (std::ranges::count(result.findings, &drivers::rules::crash, &line::Finding::rule) != 0)
      return "";
    if (!result.doubt.empty() && !has_confirmed_error(result))
      return spoiled_looks_ < most_spoiled_looks ? result.doubt : "";
    if (result.host_stalled && result.shows_traffic() && result.findings.empty())
      return result.failures.front().message;
    for (const line::Finding& finding : result.findings) {
      if ((one.had_company || result.host_stalled) && finding.rule->depends_on_time &&
          !confirmed_.contains(finding.rule))
        return fmt::format("{}: {}", finding.rule->name, finding.message);
    }
    return "";
  }

  void take_second_look() {
    Running& old = doubtful_.front();
    if (std::string doubt = find_doubt(old); doubt.empty() || interruption_.count() > 0) {
      cases_.report(old);
    } else {
      const auto one = running_.emplace(running_.end(), old.index);
      one->looks = old.looks + 1;
      one->earlier_doubt = std::move(doubt);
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
    // A second look replaces the whole first result, so a mere warning must not lead to it.
    if (one->looks == 1 && has_timing_error(one->result) && is_host_busy()) one->had_company = true;
    if (one->looks > 1) spoiled_looks_ = one->result.doubt.empty() ? 0 : spoiled_looks_ + 1;
    // A finding that a stall could explain is not among these.
    if (!one->had_company && (one->looks > 1 || !one->result.host_stalled)) {
      for (const line::Finding& finding : one->result.findings) confirmed_.insert(finding.rule);
    }
    if (!find_doubt(*one).empty()) return doubtful_.splice(doubtful_.end(), running_, one);
    scenario::Result& result = one->result;
    if (one->looks > 1 && result.findings.empty() && !result.shows_traffic())
      result.notes.push_back("this did not show when the case was run again: " +
                             one->earlier_doubt);
    cases_.report(*one);
    running_.erase(one);
  }

  const std::size_t jobs_;
  const AppOptions& app_;
  const ports::Interruption& interruption_;
  scenario::SuiteRun cases_;
  ports::EventLoop loop_;
  std::list<Running> running_;
  std::list<Running> doubtful_;
  std::set<const drivers::Rule*> confirmed_;
  int spoiled_looks_ = 0;  // In a row.
  bool port_is_taken_ = false;
};

}  // namespace

void run_with_app(const scenario::Suite& suite, const AppOptions& app,
                  const ports::Interruption& interruption) {
  AppSuiteRun(suite, app, interruption).run();
}

}  // namespace si2emu::live
