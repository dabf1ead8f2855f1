#include "tests/fuzz/targets.hpp"

#include <stdexcept>

#include "emulator/bench/bench.hpp"
#include "emulator/logs/replay.hpp"
#include "emulator/notation/byte_string.hpp"
#include "emulator/ports/rfc2217_codec.hpp"
#include "emulator/scenario/scenario.hpp"
#include "emulator/scenario/yaml.hpp"
#include "emulator/step5/awl_writer.hpp"
#include "emulator/unit/program_view.hpp"

namespace si2emu::fuzz {
namespace {

using Mark = drivers::Character::Mark;

template <void (*Read)(ByteView)>
void refusing(ByteView input) {
  try {
    Read(input);
  } catch (const InputError& error) {
    error.report({});
  }
}

void require(bool condition, const char* promise) {
  if (!condition) throw std::logic_error(promise);
}

// Parsers

void db1_text(ByteView input) { db1::interpret(chars_of(input)); }

void db1_listing(ByteView input) {
  const db1::Text text = db1::read_text(make_source("db1", chars_of(input)));
  for (const db1::Finding& error : db1::interpret(text.characters).errors)
    render(text.diagnose(error));
}

void list_and_reassemble(const step5::Program& program) {
  for (const step5::Block& block : program.blocks) {
    if (block.body.empty() || block.body.size() > 0x7000) continue;
    const std::string listing = list_block(block, program.blocks, {program.language});
    const step5::Assembly again =
        step5::assemble(make_source("listing", listing), program.language);
    require(again.errors.empty() && again.blocks.at(0).body == block.body,
            "a listing assembles back");
  }
}

void awl(ByteView input) {
  list_and_reassemble(step5::Program::load({{"OB1.AWL", std::string(chars_of(input))}}));
}
void s5d(ByteView input) {
  list_and_reassemble(step5::Program::load({{"X.S5D", std::string(chars_of(input))}}));
}

void byte_string(ByteView input) {
  require(parse_bytes(spell_bytes(input)) == to_bytes(input), "spelled bytes are read back");
  const Node text = Node::scalar(std::string(chars_of(input.subspan(input.empty() ? 0 : 1))));
  const int form = input.empty() ? 0 : input[0] % 3;
  parse_bytes(form == 0 ? text : Node::map({{form == 1 ? "hex" : "text", text}}));
}

// Its steps are not run, since they may rightly take for ever.
void scenario_file(ByteView input) {
  const scenario::Scenario scenario =
      scenario::load_scenario(make_source("x.yaml", chars_of(input)), {});
  line::Trace trace;
  bench::Bench(scenario.setup, trace).run_until(Time{20ms});
}

void rfc2217(ByteView input) {
  struct Deaf final : ports::PortListener {
    void client_arrived() override {}
    void client_left() override {}
    void client_configured(const ports::ClientSettings& settings) override {
      settings.conflicts_with({});
    }
    void client_sent(ByteView /*bytes*/) override {}
  } listener;
  ports::Rfc2217Codec codec(listener, [](ByteView /*answer*/) { return true; });
  codec.open();
  for (const ByteView half : {input.first(input.size() / 2), input.subspan(input.size() / 2)}) {
    codec.decode(half);
    codec.send_data(half);
  }
  codec.close();
}

void log_file(ByteView input) {
  struct Deaf final : logs::DecodeListener {
    void on_telegram(const logs::Origin& origin, const drivers::Telegram& telegram) override {
      replay.add(origin, telegram);
    }
    void on_finding(const logs::Origin& /*origin*/, const drivers::Rule& /*rule*/,
                    const std::string& /*message*/) override {}
    logs::Replay replay;
  } listener;
  // In small pieces, so that lines and characters are split.
  logs::Input log("log", [&input](char* buffer, std::size_t size) {
    const ByteView piece = input.first(std::min<std::size_t>({input.size(), size, 301}));
    input = input.subspan(piece.size());
    std::ranges::copy(chars_of(piece), buffer);
    return piece.size();
  });
  logs::decode(log, {}, listener);
}

// Receivers

bench::Setup setup_of(const std::string& yaml) {
  return scenario::load_scenario(make_source("setup", yaml), {}).setup;
}

std::string echoing(const std::string& block) {
  return "{echo: true, db1: 'DB1 " + block + " SF DB3DW0 EF DB4DW0 KBS MB100 KBE MB101 ; END'}";
}

// The input goes to the PLC. F0H and the byte behind it stand for what else can happen on a line.
void converse(const bench::Setup& setup, ByteView input) {
  line::Trace trace;
  bench::Bench bench(setup, trace);
  line::Channel& channel = bench.far_end().line().far_end().outgoing();
  for (std::size_t at = 0; at < input.size(); ++at) {
    const int event = input[at] == 0xF0 && at + 1 < input.size() ? input[++at] : 0xFF;
    if (event < 0x80) bench.run_until(bench.now() + event * event * 200us);
    if (event == 0x80) channel.queue_break(5ms);
    if (event == 0x81) channel.queue({.bytes = {0x10}, .mark = Mark::parity_error});
    if (event == 0x82 && !bench.units().empty())
      bench.units().front().plc().power_cycle(bench.now());
    // Characters that are queued together take the line's short cut.
    const std::size_t size = event == 0x83 ? std::min<std::size_t>(input.size() - at, 40) : 1;
    if (event > 0x82) channel.queue({to_bytes(input.subspan(at, size))});
    at += size - 1;
    while (channel.busy()) bench.run_until(channel.deadline());
  }
  bench.run_until(bench.now() + 3s);
}

template <std::vector<std::string> (*Scenarios)()>
const bench::Setup& setup_for(Byte choice) {
  static const std::vector<bench::Setup> setups = [] {
    std::vector<bench::Setup> all;
    for (const std::string& yaml : Scenarios()) all.push_back(setup_of(yaml));
    return all;
  }();
  return setups[choice % setups.size()];
}

// The first byte chooses the setup.
template <std::vector<std::string> (*Scenarios)()>
void receiver(ByteView input) {
  if (!input.empty()) converse(setup_for<Scenarios>(input[0]), input.subspan(1));
}

std::vector<std::string> p3964() {
  return {"plc: " + echoing("RKT: PAR DB2DW0 MOD 2"),
          "plc: " + echoing("RKT: PAR DB2DW0 MOD 1 PRI LOW")};
}

std::vector<std::string> rk512() {
  const std::string plc =
      "plc: {rk512: true, db1: 'DB1 RKT: PAR DB2DW0 SF DB3DW0 EF DB4DW0 KBS MB100 KBE MB101 MOD 1 "
      "; END'";
  return {plc + "}", plc + ", rules: [{every: 50ms, rk512.fetch: MB0, length: 130, into: MB110}]}"};
}

std::vector<std::string> ascii() {
  std::vector<std::string> modes;
  for (int mode = 1; mode <= 8; ++mode)
    modes.push_back("plc: " + echoing("ASC: PAR DB2DW0 MOD " + std::to_string(mode)));
  return modes;
}

std::vector<std::string> l1() {
  return {"plc: " + echoing("SL1: SLN 0"), "plc: " + echoing("SL1: SLN 1")};
}

std::vector<std::string> l1_controller() {
  return {"{partner: l1-controller, plcs: {a: " + echoing("SL1: SLN 1") +
          ", b: " + echoing("SL1: SLN 2") + "}}"};
}

std::vector<std::string> as511() { return {"plc: {blocks: {DB2: 4}}", "plc: {start: stop}"}; }

std::vector<std::string> panel_meter() {
  return {"device: {kind: panel-meter, address: [1, 2], input: 5000}",
          "{partner: {device: panel-meter, baud: 2400}, plc: " + echoing("ASC: PAR DB2DW0 MOD 2") +
              "}"};
}

std::vector<std::string> cp040() {
  std::vector<std::string> all;
  for (const std::string protocol :
       {"ascii, flow_control: xon-xoff, duplex: full", "stx-etx", "3964r", "modbus-master",
        "modbus-slave-short", "modbus-slave-long", "modbus-master, framing: ascii",
        "modbus-slave-long, framing: ascii"})
    all.push_back("device: {kind: cp040, protocol: " + protocol + "}");
  return all;
}

// Each three bytes are a value's number and what is written to it. Numbers wrap around.
void write_values(bench::Bench& bench, ByteView input) {
  const std::vector<bench::ValueInfo>& values = bench.setup().devices.front()->values();
  line::Channel& channel = bench.line().far_end().outgoing();
  for (; input.size() >= 3; input = input.subspan(3)) {
    const std::size_t value = word_at(input, 0) % values.size();
    if (input[0] == 0xFF) bench.run_until(bench.now() + input[2] * 100us);
    if (input[0] == 0xFE) channel.queue({{input[1], input[2]}});
    if (input[0] >= 0xFE || !values[value].is_writable) continue;
    try {
      bench.devices().front()->write(value, std::min<std::int64_t>(input[2], values[value].max),
                                     bench.now());
    } catch (const Failure& refusal) {
      require(!refusal.message.empty(), "a refusal has a reason");
    }
    bench.run_until(bench.now());
  }
  bench.run_until(bench.now() + 20ms);
}

std::vector<std::string> c1510() { return {"device: {kind: c1510, modules: 3}"}; }

// The input is what a host stores into a device's memory. Its first byte chooses the setup.
template <std::vector<std::string> (*Scenarios)()>
void host(ByteView input) {
  if (input.empty()) return;
  line::Trace trace;
  bench::Bench bench(setup_for<Scenarios>(input[0]), trace);
  write_values(bench, input.subspan(1));
}

// The input is the code of every kind of block.
void mc5(ByteView input) {
  static const bench::Setup setup = setup_of(
      "plc: {db1: 'DB1 TFB: OB13 10 ; CLP: STW MW0 CLK MW2 ; END', blocks: {DB2: 8, DB3: 49}, "
      "start: stop}");
  line::Trace trace;
  bench::Bench bench(setup, trace);
  unit::Unit& unit = bench.units().front();
  plc::Plc& plc = unit.plc();
  const std::size_t part = input.size() / 8 * 2;
  for (const plc::BlockId id : {plc::BlockId{plc::BlockType::ob, 1},
                                {plc::BlockType::fb, 1},
                                {plc::BlockType::pb, 1},
                                {plc::BlockType::ob, 13}}) {
    plc.blocks().store(id, plc::make_block(id, input.first(part)));
    input = input.subspan(part);
  }
  plc.start(bench.now());
  bench.run_until(Time{25ms});
  plc.clock().update(bench.now());
  plc.blocks().compress();
  plc.power_cycle(bench.now());
  unit.cpu().hold_after(1, bench.now());
  bench.run_until(Time{30ms});
  describe_status(unit, {plc::BlockType::ob, 1}, bench.now());
  cross_reference(unit);
}

constexpr Target all[] = {
    {"db1", db1_text},
    {"listing", refusing<db1_listing>},
    {"awl", refusing<awl>},
    {"s5d", refusing<s5d>},
    {"bytes", refusing<byte_string>},
    {"scenario", refusing<scenario_file>},
    {"log", refusing<log_file>},
    {"rfc2217", rfc2217},
    {"3964r", receiver<p3964>},
    {"rk512", receiver<rk512>},
    {"ascii", receiver<ascii>},
    {"l1", receiver<l1>},
    {"l1-controller", receiver<l1_controller>},
    {"as511", receiver<as511>},
    {"panel-meter", receiver<panel_meter>},
    {"cp040", receiver<cp040>},
    {"cp040-host", host<cp040>},
    {"c1510", host<c1510>},
    {"mc5", mc5},
};

}  // namespace

std::span<const Target> targets() { return all; }

}  // namespace si2emu::fuzz
