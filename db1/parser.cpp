#include "db1/parser.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/text.hpp"

namespace si2emu::db1 {
namespace {

using Tokens = std::span<const Token>;
using Kind = Token::Kind;

// `SF_SENDMAILBOX` is SF.
std::string_view plain_name(const Token& token) {
  return std::string_view(token.text).substr(0, token.text.find('_'));
}

const ParameterRule* rule_for(const BlockRule& block, const Token& token) {
  return token.kind == Kind::word ? block.find(german_name(plain_name(token))) : nullptr;
}

template <typename Rules>
std::string suggest_name(const Token& token, const Rules& rules) {
  std::vector<std::string_view> names;
  names.reserve(rules.size());
  for (const auto& rule : rules) names.push_back(rule.name);
  return suggest(plain_name(token), names);
}

template <typename Predicate>
Tokens take_until(Tokens& tokens, Predicate stop) {
  const Tokens taken = tokens.first(std::ranges::find_if(tokens, stop) - tokens.begin());
  tokens = tokens.subspan(taken.size());
  return taken;
}

bool sets_printer_mode(Tokens body) {
  for (std::size_t i = 0; i + 1 < body.size(); ++i) {
    const auto mode = parse_unsigned(body[i + 1].text);
    if (plain_name(body[i]) == "MOD" && (mode == 6U || mode == 7U)) return true;
  }
  return false;
}

class Parser {
 public:
  explicit Parser(Findings& findings) : findings_(findings) {}

  std::vector<Block> parse(std::string_view text) {
    const Scan scanned = scan(text, findings_);
    Tokens tokens = scanned.tokens;
    if (tokens.front().text == "DB1") {
      tokens = tokens.subspan(1);
    } else {
      findings_.error(Cause::no_start_or_end, Place::nowhere, tokens.front().extent,
                      "the text does not begin with DB1", "put 'DB1 ' in front");
      take_until(tokens, [](const Token& t) {
        return t.kind == Kind::block_name || t.kind == Kind::end || find_block(t.text) != nullptr;
      });
    }
    while (tokens.front().kind != Kind::end) read_block(tokens, scanned.found_end);
    if (!scanned.found_end && !scanned.cut_off) {
      findings_.error(Cause::no_start_or_end, Place::nowhere, tokens.front().extent,
                      "the text does not end with END", "add ' END'");
    }
    return std::move(blocks_);
  }

 private:
  void read_block(Tokens& tokens, bool has_end) {
    const Token& name = tokens.front();
    tokens = tokens.subspan(1);
    if (name.kind == Kind::semicolon) {
      findings_.error(Cause::unknown_block, Place::unknown_block, name.extent,
                      "this ';' ends no block", "remove it");
      return;
    }
    const Tokens body = take_until(
        tokens, [](const Token& t) { return t.kind != Kind::word && t.kind != Kind::string; });
    const BlockRule* rule = check_name(name);
    if (rule != nullptr) read_parameters(*rule, name.extent, body);

    const Token& next = tokens.front();
    if (next.kind == Kind::semicolon) {
      tokens = tokens.subspan(1);
    } else if (next.kind == Kind::end && has_end) {
      findings_.error(Cause::unclosed, Place::nowhere, next.extent,
                      "the last block is not closed before END", "write '; END'");
    } else if (next.kind == Kind::block_name && rule != nullptr) {
      findings_.error(Cause::unknown_parameter, rule->place, next.extent,
                      fmt::format("{} is not closed before the next block", rule->name),
                      "put ' ; ' in front");
    }
  }

  const BlockRule* check_name(const Token& name) {
    const BlockRule* rule = find_block(plain_name(name));
    if (rule != nullptr && name.kind == Kind::block_name) return rule;
    if (rule != nullptr) {
      const bool has_own_code = rule->place == Place::rkt || rule->place == Place::asc;
      findings_.error(has_own_code ? Cause::malformed : Cause::unknown_block,
                      has_own_code ? rule->place : Place::unknown_block, name.extent,
                      "a block's name needs a colon directly behind it",
                      fmt::format("write {}:", rule->name));
    } else if (name.kind == Kind::block_name && plain_name(name) == "SL2") {
      findings_.warn(name.extent,
                     "SL2 belongs to the PROFIBUS variant of the S5-95U and is skipped");
    } else {
      findings_.error(Cause::unknown_block, Place::unknown_block, name.extent,
                      "unknown block " + in_quotes(name.text), suggest_name(name, block_rules()));
    }
    return nullptr;
  }

  void read_parameters(const BlockRule& rule, Extent name, Tokens body) {
    Block block{&rule, name};
    const ArgumentContext context{rule.place, rule.place == Place::asc && sets_printer_mode(body)};
    const auto is_name = [&](const Token& token) { return rule_for(rule, token) != nullptr; };
    Tokens words = take_until(body, is_name);
    for (;;) {
      if (!words.empty()) {
        findings_.error(
            Cause::unknown_parameter, rule.place, words.front().extent,
            fmt::format("{} has no parameter {}", rule.name, in_quotes(words.front().text)),
            suggest_name(words.front(), rule.parameters));
      }
      if (body.empty()) break;
      const Token& token = body.front();
      body = body.subspan(1);
      words = take_until(body, is_name);
      const ParameterRule& parameter = *rule_for(rule, token);
      if (plain_name(token) != parameter.name) {
        findings_.warn(token.extent, fmt::format("the PLC may not know the English {}", token.text),
                       fmt::format("write {}", parameter.name));
      }
      if (may_follow(block, parameter, token.extent)) {
        block.parameters.push_back(
            read_arguments(parameter, token.extent, words, context, findings_));
      } else {
        block.parameters.push_back({&parameter, token.extent});
        words = {};
      }
    }
    blocks_.push_back(std::move(block));
  }

  bool may_follow(const Block& block, const ParameterRule& parameter, Extent extent) {
    const std::string_view name = parameter.name;
    const auto refuse = [&](Cause cause, std::string message, std::string hint) {
      findings_.error(cause, block.place(), extent, std::move(message), std::move(hint));
      return false;
    };
    if (parameter.use != Use::repeatedly && block.mentions(name)) {
      return refuse(Cause::unknown_parameter, fmt::format("{} is given twice", name), "remove one");
    }
    if (parameter.use == Use::parameter_set && !block.mentions("PAR")) {
      return refuse(Cause::bad_par,
                    fmt::format("{} is part of the parameter set, which has no place yet", name),
                    "put for example PAR DB202DW0 first in the block");
    }
    if ((name == "ML" && block.mentions("ME")) || (name == "ME" && block.mentions("ML"))) {
      return refuse(Cause::length_and_end,
                    "a telegram ends by its length or by a character, not both",
                    "keep ML for modes 1, 7 and 8, and ME for the others");
    }
    // The grammar lists the lines in their order.
    const auto is_later_line = [&](const Parameter& other) {
      return other.rule->argument == Argument::string && other.rule > &parameter;
    };
    if (parameter.argument == Argument::string &&
        std::ranges::any_of(block.parameters, is_later_line)) {
      return refuse(Cause::lines_out_of_order, fmt::format("{} comes too late", name),
                    "keep the order HD1, HD2, FT1, FT2");
    }
    return true;
  }

  Findings& findings_;
  std::vector<Block> blocks_;
};

}  // namespace

bool Block::mentions(std::string_view parameter) const {
  return std::ranges::any_of(parameters, [&](const auto& p) { return p.rule->name == parameter; });
}

const Parameter* Block::find(std::string_view parameter) const {
  const auto found = std::ranges::find_if(
      parameters, [&](const auto& p) { return p.valid && p.rule->name == parameter; });
  return found == parameters.end() ? nullptr : &*found;
}

bool Block::is_on(std::string_view parameter) const {
  const Parameter* found = find(parameter);
  return found != nullptr && found->value != Parameter::off;
}

Word Block::value_or(std::string_view parameter, Word preset) const {
  const Parameter* found = find(parameter);
  return found != nullptr ? static_cast<Word>(found->value) : preset;
}

std::vector<Block> parse(std::string_view text, Findings& findings) {
  return Parser(findings).parse(text);
}

}  // namespace si2emu::db1
