#include "emulator/scenario/scenario.hpp"

#include <filesystem>
#include <limits>

#include "emulator/devices/registry.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/scenario/records.hpp"
#include "emulator/scenario/variables.hpp"
#include "emulator/scenario/wiring.hpp"
#include "emulator/scenario/yaml.hpp"

namespace si2emu::scenario {
namespace {

constexpr Choice<plc::Timing> timings[] = {{"real", plc::Timing::real},
                                           {"fast", plc::Timing::fast}};
constexpr Range seeds{0, std::numeric_limits<std::uint64_t>::max() - 1};
// Each implies APP. `conform` skips the cases that need what its APP lacks.
constexpr std::string_view needs[] = {"app", "app-sends", "app-receives", "bcc", "256-bytes"};

const Keys& scenario_keys() {
  static const Keys keys = [] {
    Keys all{
        {"name", shape::text(), "The file's name by default."},
        {"timing", shape::choice(timings), "Whether characters and the firmware take their time."},
        {"seed", shape::number(seeds), "For random faults."},
        {"needs", shape::one_or_list(shape::words({std::begin(needs), std::end(needs)})),
         "What it needs of a program at the far end."},
        {"vars", shape::pairs(shape::text()), "Values for $name."},
        {"records", shape::either({shape::text(), Records::shape()}),
         "The telegrams' fields, or a file that has them."},
        {"for", shape::duration(), "APP is ended after the steps, but not before this time."},
        {"hardship", HardshipPlan::shape(), "Something that APP must cope with, as in stress."}};
    all.insert(
        all.end(),
        {{"app", AppSetup::shape(), "The program under test, if the scenario is to start it."},
         {"outcome", OutcomeSetup::shape(), "What APP has achieved, as lines of text."},
         {"known", KnownFault::shape(),
          "Findings that are not to fail the run, each with its reason."}});
    for (Key& key : wiring_keys()) all.push_back(std::move(key));
    all.push_back({"steps",
                   shape::either({steps::steps_shape(devices::step_kinds()), shape::nothing()}),
                   "What is done and checked."});
    return all;
  }();
  return keys;
}

void read_application(Scenario& scenario, const LoadOptions& options) {
  const Node& root = scenario.document;
  if (const Node* known = root.find("known")) scenario.known = KnownFault::parse_all(*known);
  if (!options.make_regex) return;
  const Node* written = root.find("app");
  AppSetup app = AppSetup::parse(written, options.app);
  if (options.system != AppSystem::native) app.system = options.system;
  if (!app.command.words.empty()) scenario.app = std::move(app);
  if (const Node* outcome = root.find("outcome"))
    scenario.outcome = OutcomeSetup::parse(*outcome, options.make_regex);
  scenario.needs_app = scenario.needs_app || written != nullptr || scenario.outcome;
}

void read_steps(Scenario& scenario, const Node& list, const LoadOptions& options) {
  scenario.steps = parse_steps(
      list, steps::StepScope{scenario.setup, devices::step_kinds(), scenario.app.has_value(), true,
                             options.keeps_step_text, options.make_regex});
  const unsigned traits = traits_of(scenario.steps);
  if ((traits & steps::needs_partner) != 0) plug_in_partner(scenario.document, scenario.setup);
  const bool has_stand_in_for_app = scenario.setup.lines[bench::main_line].starts_occupied &&
                                    scenario.setup.plcs.size() == 1 &&
                                    gives_way_to_app(scenario.document);
  const bool has_speaker = (traits & steps::speaks_for_pc) != 0 || has_stand_in_for_app;
  if ((traits & steps::needs_programs) != 0) scenario.needs_app = true;
  if ((traits & steps::listens_to_app) != 0 && !has_speaker) scenario.needs_app = true;
}

}  // namespace

Shape scenario_shape() { return shape::mapping(scenario_keys()); }

Scenario read_scenario(Node document, const LoadOptions& options) {
  if (document.is_null()) document.refuse("this scenario is empty, and so tests nothing");
  expect_keys(document, "a scenario", scenario_keys());
  expand_variables(document);
  Scenario scenario{.document = std::move(document)};
  const Node& root = scenario.document;
  if (root.span.source) scenario.path = root.span.source->name;

  const Node* name = root.find("name");
  scenario.name = name != nullptr ? std::string(trim(name->as_scalar("a name")))
                                  : std::filesystem::path(scenario.path).filename().string();
  if (const Node* timing = root.find("timing"))
    scenario.setup.timing = parse_choice(*timing, "a timing", timings);
  if (const Node* seed = root.find("seed")) scenario.setup.seed = parse_number(*seed, seeds);
  if (const Node* written = root.find("needs")) {
    for (const Node& need : written->as_items())
      need.as_choice("something that a scenario can need", needs);
    scenario.needs_app = true;
  }
  if (const Node* records = root.find("records")) scenario.setup.records = read_records(*records);
  read_application(scenario, options);
  read_wiring(root, options, scenario.app ? &*scenario.app : nullptr, scenario.setup);
  measure_mailboxes(scenario.setup);
  if (const Node* list = root.find("steps")) read_steps(scenario, *list, options);
  if (const Node* length = root.find("for")) scenario.length = parse_duration(*length);
  if (const Node* hardship = root.find("hardship")) {
    scenario.hardship = HardshipPlan::parse(*hardship, scenario.setup);
    if (scenario.hardship->app_stays && !scenario.length) scenario.length = 0s;
  }
  scenario.needs_app = scenario.needs_app || scenario.length || scenario.hardship;
  if (scenario.app) scenario.setup.client_name = "APP";
  return scenario;
}

steps::StepScope Scenario::scope() const { return {setup, devices::step_kinds()}; }

void Scenario::require_a_test() const {
  if (has_testing_steps()) return;
  const Node* written = document.find("steps");
  (written != nullptr ? *written : document)
      .refuse("this scenario tests nothing",
              "add a step that compares something, such as check, plc.receive or wire.expect");
}

Scenario load_scenario(const SourcePtr& source, const LoadOptions& options) {
  return read_scenario(parse_yaml(source), options);
}

}  // namespace si2emu::scenario
