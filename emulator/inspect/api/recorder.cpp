#include "emulator/inspect/api/recorder.hpp"

#include <algorithm>
#include <filesystem>

#include "base/encoding.hpp"
#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/files.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/scenario/wiring.hpp"
#include "emulator/steps/place.hpp"

namespace si2emu::inspect {
namespace {

using plc::Slot;

Node number(std::size_t value) { return Node::scalar(std::to_string(value)); }

bool is_coordination_byte(const plc::Address& address, plc::Plc& plc) {
  const Byte* place = address.locate(plc.memory(), plc.blocks()).data();
  return place == plc.si2().bytes(Slot::kbs).data() || place == plc.si2().bytes(Slot::kbe).data();
}

// The saved scenario may be anywhere, so it must not depend on paths from the old one.
Node stand_alone(Node plc, const unit::PlcSetup& setup) {
  if (plc.find("db1_file") != nullptr) {
    plc.erase("db1_file");
    plc.set("db1", Node::scalar(latin1_to_utf8(setup.db1->characters)));
  }
  if (Node* program = plc.find("program")) {
    Node paths = Node::list();
    for (const Node& file : program->as_items())
      paths.items.push_back(Node::scalar(std::filesystem::absolute(named_path(file))));
    *program = std::move(paths);
  }
  return plc;
}

}  // namespace

class Recorder::Listener final : public plc::Si2Observer {
 public:
  Listener(Recorder& recorder, unit::Unit& unit) : recorder_(recorder), unit_(unit) {}

 private:
  void arrived(const plc::Delivery& entry) override {
    if (recorder_.is_full()) return;
    const plc::Si2& si2 = unit_.plc().si2();
    Bytes mailbox(si2.bytes(Slot::receive_mailbox).size());
    const plc::Delivery result = si2.try_delivery(entry, mailbox);
    Node step = Node::map({{"plc.receive", result.has_data() ? spell_bytes(result.message.data,
                                                                           *unit_.setup().records)
                                                             : Node::scalar("none")}});
    if (const drivers::Code code = result.code & si2.profile().kbe.error_bits;
        code != drivers::ok) {
      step.set("code", spell_code(code));
    }
    if (entry.message.station) step.set("from", number(*entry.message.station));
    recorder_.record_waiting(std::move(step), unit_);
  }

  // What a program sends, it will send again by itself.
  void job_requested() override { is_programs_job_ = unit_.plc().program_is_acting(); }

  void job_taken(const drivers::Message& message) override {
    if (is_programs_job_ || recorder_.is_full()) return;
    Node step =
        Node::map({{"plc.send", spell_bytes(unit_.plc().si2().protocol().echo_of(message).data,
                                            *unit_.setup().records)}});
    if (message.station) step.set("to", number(*message.station));
    if (message.express) step.set("express", Node::scalar("true"));
    recorder_.record(std::move(step), unit_);
    job_is_recorded_ = true;
  }

  void job_ended(drivers::Code code) override {
    if (!job_is_recorded_) return;
    job_is_recorded_ = false;
    recorder_.record_waiting(Node::map({{"plc.sent", spell_code(code)}}), unit_);
  }

  Recorder& recorder_;
  unit::Unit& unit_;
  bool is_programs_job_ = false;
  bool job_is_recorded_ = false;
};

Recorder::Recorder(bench::Bench& bench, const scenario::Scenario& scenario)
    : bench_(bench), scenario_(scenario), last_step_(bench.now()) {
  for (unit::Unit& unit : bench.units()) {
    unit.plc().si2().add_observer(
        *listeners_.emplace_back(std::make_unique<Listener>(*this, unit)));
  }
}

void Recorder::add(const steps::Step& step) {
  const std::string_view keyword = step.kind->keyword;
  const bool is_heard_anyway = keyword.starts_with("plc.");
  // Checks would depend on timing that the recording does not keep, and the far end will be APP.
  if (is_heard_anyway || keyword == "read" || keyword == "status" ||
      (step.kind->traits & (steps::tests | steps::speaks_for_pc)) != 0)
    return;
  if (keyword == "write") return add_write(*step.text.find("write"), step.plc);
  if (!is_full()) steps_.push_back(step.text);
}

void Recorder::add_write(const Node& values, std::size_t plc) {
  Node kept = Node::map();
  for (std::size_t i = 0; i < values.keys.size(); ++i) {
    const steps::Place place = steps::Place::parse(values.keys[i], scenario_.setup, plc);
    if (place.address() != nullptr &&
        is_coordination_byte(*place.address(), bench_.units()[plc].plc()))
      continue;
    kept.set(values.keys[i].text, values.items[i]);
  }
  if (kept.keys.empty() || is_full()) return;
  if (bench_.units().empty()) return steps_.push_back(Node::map({{"write", kept}}));
  record(Node::map({{"write", kept}}), bench_.units()[plc]);
}

void Recorder::record(Node step, const unit::Unit& unit) {
  if (is_full()) return;
  if (!unit.setup().name.empty()) step.set("plc", Node::quoted(unit.setup().name));
  steps_.push_back(std::move(step));
  last_step_ = bench_.now();
}

void Recorder::record_waiting(Node step, const unit::Unit& unit) {
  const Duration time_to_allow = 2 * (bench_.now() - last_step_);
  if (time_to_allow > steps::default_within) {
    step.set("within", Node::scalar(spell_duration(std::min<Duration>(
                           std::chrono::ceil<std::chrono::minutes>(time_to_allow), max_duration))));
  }
  record(std::move(step), unit);
}

// Where a second PLC or a real device has the far end, there is no place for APP.
bool Recorder::is_for_app() const {
  const bench::LineSetup& line = scenario_.setup.lines[bench::main_line];
  if (scenario_.setup.lines.size() > 1 || !line.starts_occupied) return true;
  return line.port && scenario::gives_way_to_app(scenario_.document);
}

Node Recorder::as_scenario() const {
  Node document = Node::map({{"name", Node::scalar("A recorded exchange")}});
  if (!scenario_.setup.records->all().empty())
    document.set("records", scenario_.setup.records->written());
  for (const char* key :
       {"timing", "seed", "port", "si1", "delivery", "device", "partner", "plc", "plcs"}) {
    if (const Node* value = scenario_.document.find(key)) document.set(key, *value);
  }
  if (Node* plc = document.find("plc")) *plc = stand_alone(*plc, scenario_.setup.plcs.front());
  if (Node* bus = document.find("plcs")) {
    for (std::size_t i = 0; i < bus->items.size(); ++i)
      bus->items[i] = stand_alone(bus->items[i], scenario_.setup.plcs[i]);
  }
  Node steps = Node::list(steps_);
  if (std::ranges::any_of(bench_.lines(),
                          [](line::Line& line) { return !line.cable().faults.empty(); })) {
    steps.items.push_back(Node::map({{"fault", Node::scalar("clear")}}));
  }
  if (is_for_app()) document.set("needs", Node::scalar("app"));
  document.set("steps", std::move(steps));
  return document;
}

}  // namespace si2emu::inspect
