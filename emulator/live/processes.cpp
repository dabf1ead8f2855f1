#include "emulator/live/processes.hpp"

#include <fmt/core.h>

#include "base/encoding.hpp"

namespace si2emu::live {
namespace {

constexpr std::size_t output_shown = 1 << 16;
constexpr std::size_t errors_shown = 1000;
constexpr std::size_t max_unread = 1 << 20;

// True if the front had to go.
bool keep_last(std::string& text, std::string_view more, std::size_t most) {
  text += more;
  if (text.size() <= most) return false;
  text.erase(0, text.size() - most);
  return true;
}

}  // namespace

Processes::Processes(ports::EventLoop& loop, const Workplace& workplace, ports::Command app,
                     bool watches_output, Duration time_to_settle, Hooks hooks)
    : loop_(loop),
      workplace_(workplace),
      app_command_(std::move(app)),
      watches_output_(watches_output),
      time_to_settle_(time_to_settle),
      hooks_(std::move(hooks)),
      after_exit_(loop, [this] { on_app_exit(); }),
      command_limit_(loop, [this] {
        abort_command("has not ended within " + show_duration(longest_command));
      }) {
  start_app();
}

void Processes::start_app() {
  using enum ports::App::Output;
  app_.emplace(
      loop_, app_command_, watches_output_ ? terminal : with_errors,
      [this] { after_exit_.expire_in({}); },
      [this](std::string_view text, bool is_standard_error) {
        on_app_output(text, is_standard_error);
      });
}

void Processes::on_app_output(std::string_view text, bool is_standard_error) {
  if (hooks_.on_output) hooks_.on_output(text);
  const std::string plain =
      watches_output_ ? filters_[is_standard_error ? 1 : 0].filter(text) : std::string(text);
  is_output_cut_ = keep_last(last_output_, plain, output_shown) || is_output_cut_;
  if (!watches_output_) return;
  if (!is_standard_error && standard_output_.size() <= max_output) standard_output_ += plain;
  unread_ += plain;
  hooks_.on_change();
  if (unread_.size() > 2 * max_unread) take_output(max_unread);
}

void Processes::on_app_exit() {
  if (state_ != State::restarting || !app_->was_stopped()) {
    state_ = State::ended;
    return hooks_.on_app_exit();
  }
  hooks_.on_restart();
  try {
    start_app();
  } catch (const InputError& error) {
    start_error_ = error;
    state_ = State::ended;
    return hooks_.on_app_exit();
  }
  state_ = State::running;
  hooks_.on_change();
}

void Processes::restart_app(bool kills) {
  if (state_ == State::ended) throw Failure{"APP had ended by itself, so it was not restarted"};
  state_ = State::restarting;
  if (kills) return app_->kill();
  app_->stop();
}

void Processes::stop() {
  state_ = State::ended;
  app_->stop();
  command_limit_.cancel();
  command_.reset();
}

std::string Processes::last_output() const {
  return is_output_cut_ ? "(earlier output left out)\n" + last_output_ : last_output_;
}

std::optional<std::string> Processes::standard_output() const {
  return standard_output_.size() <= max_output ? std::optional(standard_output_) : std::nullopt;
}

void Processes::start_command(const steps::CommandLine& command) {
  result_.reset();
  command_output_.clear();
  command_errors_.clear();
  reason_to_abort_.clear();
  const auto on_output = [this](std::string_view text, bool is_standard_error) {
    if (is_standard_error) {
      keep_last(command_errors_, text, errors_shown);
    } else if (keep_last(command_output_, text, max_output)) {
      abort_command("has printed more than 4 MiB");
    }
  };
  try {
    command_.emplace(
        loop_, workplace_.command_for(command), ports::App::Output::pipe,
        [this, &command] { on_command_exit(command); }, on_output);
    command_limit_.expire_in(longest_command);
  } catch (const InputError& error) {
    start_error_ = error;
    result_ = {"", Failure{error.diagnostics().front().message}};
  }
}

void Processes::abort_command(std::string reason) {
  if (!reason_to_abort_.empty()) return;
  reason_to_abort_ = std::move(reason);
  command_->kill();
}

void Processes::on_command_exit(const steps::CommandLine& command) {
  command_limit_.cancel();
  const std::string message =
      fmt::format("{} {}", in_quotes(command.words.front()),
                  reason_to_abort_.empty() ? command_->describe_exit() : reason_to_abort_);
  if (command_->start_error() != 0) start_error_.emplace(command.span, message);
  result_ = {decode_text_file(command_output_).value_or(command_output_)};
  if (!command_->succeeded() || !reason_to_abort_.empty()) {
    const std::vector<std::string_view> lines = trim(command_errors_).empty()
                                                    ? std::vector<std::string_view>{}
                                                    : split(trim(command_errors_), '\n');
    result_->failure = {
        .message = message, .details = {lines.begin(), lines.end()}, .span = command.span};
  }
  hooks_.on_change();
}

}  // namespace si2emu::live
