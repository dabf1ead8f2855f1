#pragma once

#include "emulator/steps/context.hpp"

/// Each file named `*_steps.cpp` parses and runs one family of steps.
namespace si2emu::steps {

StepKinds app_steps();
StepKinds control_steps();
StepKinds fault_steps();
StepKinds counter_steps();
StepKinds mailbox_steps();
StepKinds memory_steps();
StepKinds program_steps();
StepKinds programmer_steps();
StepKinds rk512_steps();
StepKinds wire_steps();

/// The names that the step `fault` takes.
std::vector<std::string_view> fault_kinds();
/// The line faults, and those protocol faults that this driver, if any, can make.
std::vector<std::string_view> fault_kinds(const drivers::Profile* profile);

Key line_option();
/// The line that the step's option `line` names, or else the main one.
std::size_t parse_line(const StepText& text);
/// The end that the word `plc` means in this step: that of the PLC which it names, or else the near
/// end of its line.
bench::Seat parse_end(const StepText& text);

}  // namespace si2emu::steps
