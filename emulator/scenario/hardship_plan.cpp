#include "emulator/scenario/hardship_plan.hpp"

#include "emulator/notation/values.hpp"

namespace si2emu::scenario {
namespace {

constexpr Range telegram_numbers{1, 1'000'000'000};
// The clean run shows all this, once it is known to need an end.
constexpr std::string_view habits[] = {"leads", "waits", "goes-on", "stays"};

Keys hardship_keys() {
  return {{"kind", shape::text(), "One of the protocol's hardships, such as nak-stx.", true},
          {"telegram", shape::number(telegram_numbers), "The first telegram that it may hit."},
          {"line", shape::text(), "The line, if not the main one."},
          {"silence", shape::duration(), "How long APP may pause."},
          {"app", shape::one_or_list(shape::words({std::begin(habits), std::end(habits)})),
           "Not needed. With stays, APP is ended after the steps."},
          {"exits_after", shape::duration(), "Not needed, since the clean run shows it."}};
}

}  // namespace

Shape HardshipPlan::shape() { return shape::mapping(hardship_keys()); }

HardshipPlan HardshipPlan::parse(const Node& node, const bench::Setup& setup) {
  expect_keys(node, "a hardship", hardship_keys());
  const Node* kind = node.find("kind");
  if (kind == nullptr) node.refuse("this hardship has no kind", "add for example 'kind: nak-stx'");
  HardshipPlan plan{*kind};
  if (const Node* telegram = node.find("telegram"))
    plan.telegram = parse_number(*telegram, telegram_numbers);
  if (const Node* silence = node.find("silence")) plan.silence = parse_duration(*silence);
  if (const Node* time = node.find("exits_after")) parse_duration(*time);
  if (const Node* line = node.find("line")) {
    const std::optional<std::size_t> index = setup.find_line(to_lower(line->as_scalar("a line")));
    if (!index) line->refuse("this scenario has no line " + in_quotes(line->text));
    plan.line = *index;
  }
  if (const Node* app = node.find("app")) {
    for (const Node& habit : app->as_items()) {
      habit.as_choice("something that APP does", habits);
      plan.app_stays = plan.app_stays || habit.is("stays");
    }
  }
  return plan;
}

Node HardshipPlan::spell(const std::string& line_key) const {
  Node node = Node::map({{"kind", kind}, {"telegram", Node::scalar(std::to_string(telegram))}});
  if (!line_key.empty()) node.set("line", Node::scalar(line_key));
  if (silence) node.set("silence", Node::scalar(spell_duration(*silence)));
  return node;
}

}  // namespace si2emu::scenario
