#pragma once

#include <map>
#include <string>

#include "emulator/plc/address.hpp"
#include "emulator/step5/interpreter.hpp"
#include "emulator/step5/program.hpp"

namespace si2emu::test {

/// Turns `A F 0.0 | X: = F 0.1 | FB 1 | BE` into AWL, with one line for each part.
inline std::string awl(std::string_view parts) {
  std::string text;
  for (const std::string_view part : split(parts, '|')) {
    const bool is_whole =
        part.find(':') != std::string_view::npos || plc::BlockId::parse(trim(part));
    text += (is_whole ? "" : ":") + std::string(trim(part)) + "\n";
  }
  return text;
}

inline step5::Program program_of(const std::string& text,
                                 std::optional<step5::Language> language = {}) {
  return step5::Program::load({{"test.awl", text}}, language);
}

/// An interpreter with nothing around it but memory, in which DB5 has four words.
class Machine {
 public:
  using Values = std::map<std::string, int>;

  /// `code` is the English body of OB1, and `others` are whole blocks.
  explicit Machine(const std::string& code, const std::string& others = "") {
    blocks.create_data_block(5, 4);
    const std::string text = awl("OB 1|" + code + "|BE" + (others.empty() ? "" : "|" + others));
    for (const step5::Block& block : program_of(text, step5::Language::english).blocks) {
      blocks.store(block.id, plc::make_block(block.id, block.body));
    }
  }

  /// Writes the values, and runs OB1 once.
  Machine& scan(const Values& values = {}) {
    for (const auto& [name, value] : values) {
      const plc::Address address = plc::Address::parse(name);
      address.write(address.locate(memory, blocks), static_cast<Word>(value));
      if (address.area == plc::Address::Area::inputs)
        address.write(memory.terminals().subspan(address.offset), static_cast<Word>(value));
    }
    interpreter_.begin({plc::BlockType::ob, 1});
    interpreter_.run(1000);
    return *this;
  }

  Machine& wait(Duration duration) {
    timers_.advance(now_ += duration);
    return *this;
  }

  int operator[](const std::string& name) {
    const plc::Address address = plc::Address::parse(name);
    return address.read(address.locate(memory, blocks));
  }

  /// The cause of the fault in which a scan ends, or "none".
  std::string fault() {
    try {
      scan();
    } catch (const step5::ProgramFault& fault) {
      return fault.cause;
    }
    return "none";
  }

  plc::Memory memory;
  plc::Blocks blocks{memory};
  step5::Signals signals;

 private:
  Time now_{};
  step5::Timers timers_{memory};
  step5::Interpreter interpreter_{memory, blocks, timers_, signals};
};

}  // namespace si2emu::test
