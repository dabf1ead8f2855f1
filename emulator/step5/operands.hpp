#pragma once

#include <string>

#include "drivers/plc_access.hpp"
#include "emulator/plc/blocks.hpp"
#include "emulator/step5/timers.hpp"

namespace si2emu::step5 {

/// What stops a program. It is thrown inside the interpreter, and never leaves the CPU.
struct ProgramFault {
  /// The bits of system data word 214.
  enum Kind : Word {
    substitution = 0x2000,    // SUF
    transfer = 0x1000,        // TRAF
    illegal = 0x0800,         // NNN
    stop_statement = 0x0400,  // STS
    nesting = 0x0200,         // STUEB
    watchdog = 0x0010,        // ZYK
  };

  Kind kind;
  std::string cause;
};

/// An operand with its number, as a statement or an actual parameter gives it.
struct Reference {
  Operand operand = Operand::none;
  Word field = 0;

  Byte number() const { return low_byte(field); }
  int bit() const { return high_byte(field); }
};

/// Reads and writes operands. Each call throws `ProgramFault` for one that it does not fit.
class Operands {
 public:
  Operands(plc::Memory& memory, const plc::Blocks& blocks, Timers& timers)
      : memory_(memory), blocks_(blocks), timers_(timers) {}

  /// A missing block is a fault only once a data word is used.
  void open(std::optional<Byte> data_block);
  std::optional<Byte> open_block() const { return data_block_; }

  /// The first words of the open data block.
  std::span<Byte> data(std::size_t words) const;

  bool scan(Reference reference) const;
  /// Fills in the operand's value and its cell, if it has any. It throws nothing.
  void look_at(Action action, Reference reference, drivers::StatementStatus& status) const;
  void assign(Reference reference, bool value);
  Word load(Reference reference) const;
  Word load_bcd(Reference reference) const;
  void transfer(Reference reference, Word value);
  /// An operation on a timer or a counter.
  void operate(Action action, Reference reference, bool rlo, Word preset);

 private:
  Word address_of(Reference reference) const;
  Word load_periphery(Reference reference) const;
  void transfer_to_periphery(Reference reference, Word value);
  [[noreturn]] void missing_data_word(Byte number) const;

  plc::Memory& memory_;
  const plc::Blocks& blocks_;
  Timers& timers_;
  std::optional<Byte> data_block_;
  Word data_start_ = 0;
  std::size_t data_words_ = 0;
};

}  // namespace si2emu::step5
