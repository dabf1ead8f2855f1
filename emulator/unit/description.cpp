#include "emulator/unit/description.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace si2emu::unit {

using plc::Slot;

Rows describe_interface(const plc::Si2& si2) {
  const drivers::Profile& profile = si2.profile();
  Rows rows{{"driver", profile.name},
            {"line", fmt::format("{} ({})", profile.line.name(), profile.line.in_words())}};
  rows.insert(rows.end(), profile.settings.begin(), profile.settings.end());
  constexpr std::pair<Slot, const char*> slots[] = {{Slot::send_mailbox, "send mailbox (SF)"},
                                                    {Slot::receive_mailbox, "receive mailbox (EF)"},
                                                    {Slot::kbs, "send coordination (KBS)"},
                                                    {Slot::kbe, "receive coordination (KBE)"}};
  if (!profile.has_mailboxes) return rows;
  for (const auto& [slot, name] : slots) {
    const std::optional<db1::Location> place = si2.location(slot);
    std::string text = place ? place->name() : "not set";
    if (place && place->in_data_block() && slot >= Slot::kbs) text += ", high byte";
    if (place && si2.bytes(slot).empty()) text += " (which does not exist)";
    rows.emplace_back(name, std::move(text));
  }
  return rows;
}

std::string show_value(plc::Plc& plc, const plc::Address& address, Word value) {
  if (address.width == plc::Address::Width::bit) return std::to_string(value);
  std::string text = fmt::format("{:0{}X}H = {}", value, 2 * address.size(), value);
  if (address.has_value_field())
    return fmt::format("{}; its value is {}", text, value & plc::Address::value_field);
  const plc::Si2& si2 = plc.si2();
  const Byte* place = address.locate(plc.memory(), plc.blocks()).data();
  const bool is_kbs = place == si2.bytes(Slot::kbs).data();
  if (!is_kbs && place != si2.bytes(Slot::kbe).data()) return text;
  const Byte byte = address.width == plc::Address::Width::word ? high_byte(value) : low_byte(value);
  const drivers::CodeTable& codes = is_kbs ? si2.profile().kbs : si2.profile().kbe;
  return fmt::format("{}; as {}: bit 7 {}, {}", text, is_kbs ? "KBS" : "KBE",
                     (byte & drivers::go_bit) != 0 ? "set" : "clear",
                     codes.describe(byte & ~drivers::go_bit));
}

std::string describe_coordination(const plc::Si2& si2, Slot slot) {
  const ByteView byte = si2.bytes(slot);
  if (byte.empty()) return "it does not exist";
  const bool is_kbs = slot == Slot::kbs;
  if (si2.raised(slot)) return is_kbs ? "a job is being sent" : "ready to receive";
  const std::string result = (is_kbs ? si2.profile().kbs : si2.profile().kbe).describe(byte[0]);
  return (is_kbs ? "no job; " : "not ready to receive; ") + result;
}

std::string describe_program(const PlcSetup& setup) {
  std::vector<std::string> parts;
  if (!setup.program->blocks.empty())
    parts.push_back(fmt::format("{} of STEP 5, cycle {}",
                                count_of(setup.program->blocks.size(), "block"),
                                show_duration(setup.cycle)));
  if (const std::size_t rules = setup.rules.size() + setup.plant_rules.size(); rules > 0)
    parts.push_back(count_of(rules, "rule"));
  if (setup.echo) parts.emplace_back("echo");
  if (setup.rk512) parts.emplace_back("RK512");
  return parts.empty() ? "none" : join(parts, ", ");
}

Bytes data_to_send(const plc::Si2& si2) {
  const drivers::JobContent job = si2.protocol().read_job(si2.bytes(Slot::send_mailbox), 0);
  const auto* message = std::get_if<drivers::Message>(&job);
  return message != nullptr ? message->data : Bytes{};
}

std::string_view system_word_meaning(int number) {
  constexpr std::string_view meanings[] = {
      "driver number | error",
      "not used",
      "parameter set: area | number",
      "parameter set: word | send mailbox: area",
      "send mailbox: number | word",
      "receive mailbox: area | number",
      "receive mailbox: word | KBS: area",
      "KBS: number | word",
      "KBE: area | number",
      "KBE: word | mode",
      "not used",
      "L1 programmer number | slave number",
      "L1 KBE: area | number",
      "L1 KBE: word | KBS: area",
      "L1 KBS: number | word",
      "L1 send mailbox: area | number",
      "L1 send mailbox: word | receive mailbox: area",
      "L1 receive mailbox: number | word",
  };
  return meanings[number - db1::system_data::first_word];
}

std::string describe(const plc::Delivery& delivery, const drivers::CodeTable& codes,
                     const Records& records) {
  std::string text = records.show(delivery.message.data);
  if (delivery.message.station) text += fmt::format(", from station {}", *delivery.message.station);
  if (delivery.code != drivers::ok) text += ", with the code " + codes.describe(delivery.code);
  return text;
}

}  // namespace si2emu::unit
