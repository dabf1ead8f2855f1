#include "emulator/devices/cp040/device.hpp"

#include "emulator/steps/messages.hpp"

namespace si2emu::devices::cp040 {
namespace {

// The values come in this order: these faults, the count of interrupts, and then the three areas.
constexpr struct {
  const char* name;
  const char* meaning;
  bool Diagnostics::Causes::* cause;
} fault_values[] = {
    {"cp.wire_break", "The receive wire is broken", &Diagnostics::Causes::wire_break},
    {"cp.no_supply", "The external supply is missing", &Diagnostics::Causes::no_supply},
    {"cp.internal_fault", "An internal communication error", &Diagnostics::Causes::internal_fault}};
constexpr std::size_t interrupts_value = std::size(fault_values);
constexpr std::size_t first_image_value = interrupts_value + 1;

std::vector<bench::ValueInfo> values_for(std::size_t image_size) {
  std::vector<bench::ValueInfo> values;
  for (const auto& fault : fault_values) values.push_back({fault.name, fault.meaning});
  values.push_back({"cp.interrupts", "Diagnostic interrupts so far", 0, 1 << 30, false});
  add_byte_values(values, "cp.in", image_size, "Input image, to the host", false);
  add_byte_values(values, "cp.out", image_size, "Output image, from the host", true);
  add_byte_values(values, "cp.diagnostics", Diagnostics::Record().size(), "Record 01h", false);
  return values;
}

line::End& end_for(bench::Bench& bench, Role role) {
  return role == Role::alone ? bench.line().near_end() : bench.line().far_end();
}

}  // namespace

const drivers::CodeTable& job_codes() {
  static constexpr drivers::CodeMeaning meanings[] = {
      {nibble::reset_done, "the module was reset"},
      {nibble::bad_length, "the length is not valid"},
      {nibble::no_answer, "the partner does not answer"}};
  static constexpr drivers::CodeTable table{meanings};
  return table;
}

CpSetup::CpSetup(const Configuration& given, Role given_role)
    : DeviceSetup("cp", values_for(given.image_size)), configuration(given), role(given_role) {
  const std::variant<Parameters, std::string> decoded = Parameters::decode(given.record);
  if (const auto* valid = std::get_if<Parameters>(&decoded)) {
    parameters = *valid;
  } else {
    problem = std::get<std::string>(decoded);
  }
}

void CpSetup::arrange(bench::Setup& setup) const {
  arrange_on_main_line(setup, role, "CP");
  // A strict RTU receiver would take the pauses between a UART's groups for ends of frames.
  const bool is_modbus = parameters && parameters->protocol >= Protocol::modbus_master;
  if (role == Role::alone && is_modbus &&
      parameters->modbus.framing == drivers::modbus::Framing::rtu)
    setup.delivery = bench::Delivery::burst;
}

std::unique_ptr<bench::Device> CpSetup::build(bench::Bench& bench) const {
  return std::make_unique<CpDevice>(bench, *this);
}

CpDevice::CpDevice(bench::Bench& bench, const CpSetup& setup)
    : setup_(setup),
      records_(*bench.setup().records),
      module_(setup.parameters, setup.configuration.image_size, end_for(bench, setup.role)),
      host_(module_.backplane().from_host, module_.backplane().to_host),
      diagnostics_(setup.configuration.has_diagnostic_interrupt),
      powered_on_(bench.now()) {
  line::End& end = end_for(bench, setup.role);
  if (setup.role == Role::alone) {
    end.attach(&module_);
    end.set_monitor(module_.monitor());
  } else {
    end.set_narration(line::Narration::notes, "CP: ");
    bench.far_end().plug_in(&module_);
  }
  diagnose(bench.now());
}

void CpDevice::diagnose(Time now) {
  module_.set_deaf(faults_.wire_break);
  Diagnostics::Causes seen = faults_;
  seen.bad_parameters = !setup_.parameters;
  seen.wire_break =
      faults_.wire_break && setup_.parameters && setup_.parameters->detects_wire_break;
  diagnostics_.set(seen, now - powered_on_);
}

bench::DeviceState CpDevice::state() const {
  const drivers::Profile& profile = module_.profile();
  Rows rows{{"protocol", profile.name}, {"line", profile.line.name()}};
  rows.insert(rows.end(), profile.settings.begin(), profile.settings.end());
  rows.emplace_back("telegrams waiting", std::to_string(module_.backplane().waiting().size()));
  return {.settings = std::move(rows),
          .caveat = warning(),
          .buttons = {{"Power cycle", "cp power-cycle"}}};
}

std::int64_t CpDevice::read(std::size_t value) const {
  if (value < interrupts_value) return faults_.*fault_values[value].cause ? 1 : 0;
  if (value == interrupts_value) return diagnostics_.interrupts();
  const std::size_t size = setup_.configuration.image_size;
  const std::size_t byte = value - first_image_value;
  if (byte < size) return module_.backplane().to_host.bytes[byte];
  if (byte < 2 * size) return module_.backplane().from_host.bytes[byte - size];
  return diagnostics_.record()[byte - 2 * size];
}

void CpDevice::write(std::size_t value, std::int64_t number, Time now) {
  if (value < interrupts_value) {
    faults_.*fault_values[value].cause = number != 0;
    return diagnose(now);
  }
  module_.backplane().from_host.bytes[value - first_image_value - setup_.configuration.image_size] =
      low_byte(number);
  module_.image_changed();
}

void CpDevice::power_cycle(Time now) {
  module_.power_cycle();
  host_.give_up();
  powered_on_ = now;
  diagnostics_ = Diagnostics(setup_.configuration.has_diagnostic_interrupt);
  diagnose(now);
}

std::vector<Failure> CpDevice::leftovers() const {
  std::vector<Failure> failures =
      steps::unexpected_job_failures(host_.jobs, job_codes(), "cp.sent");
  const std::deque<Received>& untaken =
      host_.inbox.empty() ? module_.backplane().waiting() : host_.inbox;
  if (!untaken.empty()) {
    failures.push_back({"the CP received something that nothing took",
                        {untaken.front().describe(records_.show(untaken.front().data))},
                        "take each telegram or error with cp.receive"});
  }
  if (const std::string_view rest = module_.unfinished(); !rest.empty())
    failures.push_back({std::string(rest), {}, "end the scenario with cp.receive"});
  return failures;
}

std::string CpDevice::warning() const {
  if (!setup_.parameters)
    return "the CP runs no driver, because its record is bad: " + setup_.problem;
  if (setup_.parameters->lacks_duplex_for_xoff)
    return "XON/XOFF has no effect, because it needs full duplex";
  return host_.jobs.unfinished_step() != nullptr
             ? "the job of a cp.send had not ended when the scenario did"
             : "";
}

Time CpDevice::deadline() const {
  const bool has_news =
      module_.has_handshake() && module_.backplane().to_host.bytes[0] != status_seen_;
  return is_host_due_ || has_news ? at_once : module_.deadline();
}

void CpDevice::advance(Time now) {
  if (module_.deadline() <= now) return module_.advance(now);
  is_host_due_ = false;
  status_seen_ = module_.backplane().to_host.bytes[0];
  host_.update();
  module_.image_changed();
}

}  // namespace si2emu::devices::cp040
