#include "emulator/notation/values.hpp"
#include "emulator/steps/kinds.hpp"

namespace si2emu::steps {
namespace {

constexpr Choice<bool> ways_to_end[] = {{"kill", true}, {"term", false}};
constexpr Duration time_between_tries = 200ms;

// Text, or a regular expression, that a program must print.
class Printed {
 public:
  static Shape shape() { return shape::either({shape::text(), shape::mapping(keys())}); }

  Printed(const Node& node, const StepScope& scope) {
    if (node.is_map()) expect_keys(node, "an output", keys());
    const Node* pattern = node.find("regex");
    if (pattern != nullptr) regex_ = scope.make_regex(*pattern);
    text_ = (pattern != nullptr ? *pattern : node).as_scalar("some text, or {regex: ...}");
    // Such as `x*`, which is found where there is nothing, and in any line.
    if (find_in("") && find_in("\x01\n"))
      node.refuse("every output has this text, so it cannot fail");
  }

  /// Where it ends in the output.
  std::optional<std::size_t> find_in(std::string_view output) const {
    if (regex_) {
      const std::optional<Regex::Match> match = regex_->find(output);
      return match ? std::optional<std::size_t>(match->whole.data() + match->whole.size() -
                                                output.data())
                   : std::nullopt;
    }
    // 125 is not to be found in 1250.
    const auto splits_number = [&](std::size_t at) {
      return at > 0 && at < output.size() && is_digit(output[at - 1]) && is_digit(output[at]);
    };
    for (std::size_t at = 0; (at = output.find(text_, at)) != std::string_view::npos; ++at) {
      if (!splits_number(at) && !splits_number(at + text_.size())) return at + text_.size();
    }
    return std::nullopt;
  }

  std::vector<std::string> compare_with(std::string_view output) const {
    constexpr std::size_t shown = 200;
    const std::string_view tail =
        trim(output.substr(output.size() - std::min(output.size(), shown)));
    return expected_and_actual(
        text_, tail.empty() ? "nothing" : replace_all(std::string(tail), "\n", " / "));
  }

 private:
  static Keys keys() { return {{"regex", shape::text(), "A regular expression.", true}}; }

  std::string text_;
  std::shared_ptr<const Regex> regex_;
};

Action parse_output(const StepText& text) {
  return [wanted = Printed(text.argument, text.scope)](StepContext& context) {
    const std::string_view output = context.programs->unread_output();
    // Most calls come from the line, and need no new search.
    const auto* searched = std::any_cast<std::size_t>(&context.progress);
    if (searched == nullptr || *searched != output.size() || context.expired()) {
      context.progress = output.size();
      if (const std::optional<std::size_t> end = wanted.find_in(output)) {
        context.programs->take_output(*end);
        return true;
      }
    }
    if (!context.expired()) return false;
    throw Failure{"APP did not print this " + context.within(), wanted.compare_with(output)};
  };
}

Action parse_restart(const StepText& text) {
  return
      [kills = parse_choice(text.argument, "a way to end APP", ways_to_end)](StepContext& context) {
        if (context.first) {
          for (line::Line& line : context.bench.lines()) line.probe().excuse();
          context.programs->restart_app(kills);
        }
        if (!context.progress.has_value() && !context.programs->is_restarting() &&
            context.bench.far_end().has_client())
          context.progress = context.now() + context.programs->time_to_settle();
        if (context.progress.has_value()) {
          context.wake = std::any_cast<Time>(context.progress);
          return context.now() >= context.wake;
        }
        if (!context.expired()) return false;
        throw Failure{"APP did not open the port again " + context.within()};
      };
}

Action parse_exec(const StepText& text) {
  const Node* output = text.option("output");
  const Node* within = text.option("within");
  return [command = CommandLine::parse(text.argument),
          wanted = output != nullptr ? std::optional(Printed(*output, text.scope)) : std::nullopt,
          patience = within != nullptr ? parse_duration(*within) : 0s](StepContext& context) {
    // It holds when the next try is due, and `never` while one runs.
    if (context.first) context.progress = context.now();
    auto& next_try = std::any_cast<Time&>(context.progress);
    context.due = never;  // A try that has begun is waited for.
    if (context.now() >= next_try) {
      next_try = never;
      context.programs->start_command(command);
    }
    const std::optional<CommandResult>& result = context.programs->command_result();
    if (next_try == never && result) {
      if (!result->failure && (!wanted || wanted->find_in(result->output))) return true;
      if (context.now() - context.started >= patience)
        throw result->failure.value_or(
            Failure{"the command did not print this",
                    wanted ? wanted->compare_with(result->output) : std::vector<std::string>{}});
      next_try = context.now() + time_between_tries;
    }
    context.wake = next_try;
    return false;
  };
}

}  // namespace

Shape CommandLine::shape() { return shape::list(shape::text()); }

CommandLine CommandLine::parse(const Node& node) {
  if (!node.is_list() || node.items.empty())
    node.refuse("expected a program and its arguments, as a list",
                "no shell is involved, so write for example [./app, --port, \"{port}\"]");
  CommandLine command{.span = node.span};
  for (const Node& word : node.items) {
    if (word.is_map())
      word.refuse("YAML takes this for a mapping", "put it in quotes, such as \"{port}\"");
    if (word.as_scalar("a word").find('\0') != std::string::npos)
      word.refuse("an argument cannot have the character 00H");
    command.words.push_back(word.text);
  }
  return command;
}

StepKinds app_steps() {
  return {
      {"app.output", parse_output, waits | tests | needs_programs | needs_no_port | reads_output,
       Printed::shape(), "Waits until APP has printed this."},
      {"app.restart", parse_restart, waits | needs_programs, shape::choice(ways_to_end),
       "Ends APP with this signal, and starts it again: kill or term."},
      {"exec",
       parse_exec,
       takes_its_time | tests | needs_programs | needs_no_port,
       CommandLine::shape(),
       "Runs a command, which must exit with 0. With within, it is repeated until it does.",
       {{"output", Printed::shape(), "What it must print."}}}};
}

}  // namespace si2emu::steps
