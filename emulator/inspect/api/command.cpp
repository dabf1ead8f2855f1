#include "emulator/inspect/api/command.hpp"

#include <algorithm>
#include <ranges>

#include "base/encoding.hpp"
#include "emulator/devices/registry.hpp"
#include "emulator/scenario/yaml.hpp"
#include "emulator/steps/kinds.hpp"
#include "emulator/unit/description.hpp"

namespace si2emu::inspect {
namespace {

bool is_offered(const steps::StepKind& kind) { return (kind.traits & steps::needs_programs) == 0; }

struct Token {
  std::string text;
  bool has_quotes = false;
  std::string option;        // The key of `key=text`, or of `key: text`.
  std::optional<Node> yaml;  // If it is written as in a scenario, such as `{text: hello}`.

  Node value() const { return yaml.value_or(Node::scalar(text)); }
};
using Tokens = std::span<const Token>;

constexpr struct Shorthand {
  std::string_view name;
  std::string_view keyword;
  std::string_view preset;  // The step's argument, if none is typed.
  std::string_view usage;
} shorthands[] = {
    {"write", "write", "", "write ADDR VALUE... | write ADDR \"TEXT\""},
    {"read", "read", "", "read ADDR..."},
    {"send", "plc.send", "", "send \"HELLO\" CR LF"},
    {"sent", "plc.sent", "ok", "sent [CODE]"},
    {"receive", "plc.receive", "any", "receive [BYTES]"},
    {"run", "switch", "run", "run"},
    {"stop", "switch", "stop", "stop"},
    {"power-cycle", "switch", "power-cycle", "power-cycle"},
    {"scan", "scan", "1", "scan [N|free]"},
    {"status", "status", "", "status PB20"},
    {"fault", "fault", "", "fault KIND [count=2 from=pc ...]"},
};

// The console itself deals with these.
constexpr std::pair<std::string_view, std::string_view> local_commands[] = {
    {"save FILE", "Saves what has happened as a scenario"},
    {"traffic on|off", "Shows or hides the traffic"},
    {"help [steps]", "This text, or all steps"},
    {"quit", "Leaves; so does Ctrl-D"}};

void take_quoted(std::string_view& line, Token& token) {
  const char quote = line.front();
  token.has_quotes = true;
  for (line.remove_prefix(1); !line.starts_with(quote); line.remove_prefix(1)) {
    if (line.size() < 2) throw InputError("a quote is not closed");
    if (!line.starts_with('\\')) {
      token.text += line.front();
      continue;
    }
    line.remove_prefix(1);
    if (const auto code = parse_unsigned(line.substr(1, 2), 16);
        line.starts_with('x') && code && line.size() > 2) {
      append_utf8(token.text, static_cast<char32_t>(*code));
      line.remove_prefix(2);
    } else if (const std::size_t known = std::string_view("rnt\\\"'").find(line.front());
               known != std::string::npos) {
      token.text += "\r\n\t\\\"'"[known];
    } else {
      throw InputError("unknown escape in the text", R"(write \r, \n, \t, \\, \" or \x1B)");
    }
  }
  line.remove_prefix(1);
}

void take_yaml(std::string_view& line, Token& token) {
  const std::size_t length = scenario::flow_length(line);
  if (length == 0) throw InputError("a bracket is not closed");
  token.text = line.substr(0, length);
  token.yaml = scenario::parse_yaml(make_source("command", token.text));
  line.remove_prefix(length);
}

std::vector<Token> tokenise(std::string_view line) {
  std::vector<Token> tokens;
  for (line = trim(line); !line.empty() && !line.starts_with('#'); line = trim(line)) {
    Token& token = tokens.emplace_back();
    while (!line.empty() && !is_space(line.front())) {
      if (token.text.empty() && (line.starts_with('{') || line.starts_with('['))) {
        take_yaml(line, token);
        break;
      }
      if (line.starts_with('"') || line.starts_with('\'')) {
        if (!token.text.empty()) throw InputError("put a space before the quote");
        take_quoted(line, token);
        break;
      }
      const bool may_be_key =
          token.option.empty() && !token.text.empty() && is_letter(token.text[0]);
      if (may_be_key && (line.starts_with('=') || line.starts_with(": "))) {
        token.option = std::exchange(token.text, {});
        line = line.starts_with('=') ? line.substr(1) : trim_front(line.substr(1));
      } else {
        token.text += line.front();
        line.remove_prefix(1);
      }
    }
  }
  return tokens;
}

Node as_bytes(Tokens tokens) {
  Node list = Node::list();
  for (const Token& token : tokens) {
    list.items.push_back(token.has_quotes ? Node::map({{"text", Node::quoted(token.text)}})
                                          : token.value());
  }
  return list;
}

// Text takes all that follows it, so that control characters can go with it.
Node as_pairs(Tokens tokens) {
  if (tokens.size() == 1 && tokens[0].yaml) return *tokens[0].yaml;
  Node map = Node::map();
  while (!tokens.empty()) {
    if (tokens.size() == 1) throw InputError(in_quotes(tokens[0].text) + " has no value");
    const bool is_text = tokens[1].has_quotes;
    map.keys.push_back(Node::scalar(tokens[0].text));
    map.items.push_back(is_text ? as_bytes(tokens.subspan(1)) : tokens[1].value());
    tokens = tokens.subspan(is_text ? tokens.size() : 2);
  }
  return map;
}

Node as_step(const steps::StepKind& kind, std::string_view preset,
             const std::vector<Token>& tokens) {
  const std::string keyword(kind.keyword);
  const Keys step_options = kind.options();
  const bool takes_pairs =
      kind.argument.kind == Shape::Kind::pairs || kind.argument.kind == Shape::Kind::mapping;
  Node step = Node::map({{keyword, {}}});
  Node fault = Node::map();
  std::vector<Token> words;
  for (const Token& token : tokens) {
    const bool is_own = std::ranges::count(step_options, to_lower(token.option), &Key::name) == 0;
    if (!token.option.empty() && is_own && takes_pairs) words.push_back({token.option});
    if (token.option.empty() || (is_own && takes_pairs)) {
      words.push_back(token);
    } else {
      (is_own && keyword == "fault" ? fault : step).set(to_lower(token.option), token.value());
    }
  }
  if (words.empty() && preset.empty())
    throw InputError(keyword + " needs more", "'help' shows how to write it");
  if (words.empty() && keyword == "plc.receive" && step.find("code") == nullptr)
    step.set("code", Node::scalar("any"));
  if (words.empty()) words.push_back({std::string(preset)});

  // These take names, which need quotes if they have blanks, and never bytes.
  if (keyword == "read" || keyword == "status") {
    for (Token& word : words) word.has_quotes = false;
  }
  Node argument = takes_pairs ? as_pairs(words) : as_bytes(words);
  if (argument.is_list() && argument.items.size() == 1) argument = Node(argument.items[0]);
  if (!fault.keys.empty()) {
    fault.set("kind", std::move(argument));
    argument = std::move(fault);
  }
  step.items.front() = std::move(argument);
  return step;
}

const steps::StepKind* find_step(std::string_view keyword) {
  const auto found = std::ranges::find(devices::step_kinds(), keyword, &steps::StepKind::keyword);
  return found == devices::step_kinds().end() ? nullptr : &*found;
}

std::string help(bool on_steps) {
  Rows rows;
  if (on_steps) {
    for (const steps::StepKind& kind : devices::step_kinds() | std::views::filter(is_offered))
      rows.emplace_back(kind.keyword, kind.summary);
    return tabulate(rows) + "Faults: " + join(steps::fault_kinds(), ", ") + "\n";
  }
  for (const Shorthand& shorthand : shorthands)
    rows.emplace_back(shorthand.usage, find_step(shorthand.keyword)->summary);
  for (const View& view : views())
    rows.emplace_back(std::string(view.name).append(" ").append(view.arguments), view.summary);
  for (const auto& [usage, summary] : local_commands) rows.emplace_back(usage, summary);
  return tabulate(rows) +
         "Every step of a scenario works too, with its options as key=value: until MB7 1 "
         "within=2s\n";
}

std::vector<std::string_view> command_names() {
  std::vector<std::string_view> names;
  for (const Shorthand& shorthand : shorthands) names.push_back(shorthand.name);
  for (const View& view : views()) names.push_back(view.name);
  for (const auto& [usage, summary] : local_commands) names.push_back(split_words(usage).front());
  for (const steps::StepKind& kind : devices::step_kinds() | std::views::filter(is_offered))
    names.push_back(kind.keyword);
  return names;
}

}  // namespace

Command Command::parse(std::string_view line) {
  std::vector<Token> tokens = tokenise(line);
  Command command;
  if (tokens.empty()) return command;
  if (tokens.size() == 1 && tokens.front().yaml && tokens.front().option.empty()) {
    command.steps.items.push_back(*tokens.front().yaml);
    return command;
  }
  // A step may be typed as in a scenario: `wait: 1s`.
  const bool has_colon = !tokens.front().option.empty();
  const std::string name = to_lower(has_colon ? tokens.front().option : tokens.front().text);
  tokens.front().option.clear();
  if (!has_colon) tokens.erase(tokens.begin());

  const auto* shorthand = std::ranges::find(shorthands, name, &Shorthand::name);
  const auto view = std::ranges::find(views(), name, &View::name);
  // Where a step and a view share a name, the view takes no argument.
  const bool is_bare =
      std::ranges::all_of(tokens, [](const Token& token) { return token.option == "plc"; });
  const bool is_view = view != views().end() && (is_bare || find_step(name) == nullptr);
  if (is_view) {
    command.view = &*view;
    for (const Token& token : tokens) {
      (token.option == "plc" ? command.plc : command.arguments.emplace_back()) = token.text;
    }
  } else if (shorthand != std::end(shorthands)) {
    command.steps.items.push_back(
        as_step(*find_step(shorthand->keyword), shorthand->preset, tokens));
  } else if (const steps::StepKind* kind = find_step(name)) {
    command.steps.items.push_back(as_step(*kind, "", tokens));
  } else if (name == "help" || name == "?") {
    command.help = inspect::help(!tokens.empty());
  } else if (std::ranges::count(command_names(), name) != 0) {
    throw InputError(in_quotes(name) + " works only in 'si2emu console'");
  } else {
    const std::string hint = suggest(name, command_names());
    throw InputError("unknown command " + in_quotes(name),
                     hint.ends_with('?') ? hint : "'help' lists them");
  }
  return command;
}

std::vector<std::string> completions(std::string_view line) {
  std::vector<std::string_view> words = split_words(line);
  if (line.empty() || is_space(line.back())) words.emplace_back();
  std::vector<std::string_view> candidates;
  if (words.size() == 1) candidates = command_names();
  if (words.size() == 2 && words[0] == "fault") candidates = steps::fault_kinds();
  if (words.size() == 3 && words[0] == "db") candidates = {"KH", "KF", "KC", "KY", "KM"};
  std::vector<std::string> matches;
  for (const std::string_view candidate : candidates) {
    if (to_lower(candidate).starts_with(to_lower(words.back()))) matches.emplace_back(candidate);
  }
  std::ranges::sort(matches);
  matches.erase(std::ranges::unique(matches).begin(), matches.end());
  return matches;
}

}  // namespace si2emu::inspect
