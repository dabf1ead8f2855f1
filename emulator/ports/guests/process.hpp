#pragma once

#include <string>
#include <vector>

/// For a launcher, which has one thread and nothing else to do. All throw `InputError`.
namespace si2emu::guests {

using Arguments = std::vector<std::string>;

/// Waits for it, and gives its status as from waitpid(). Its output goes to the file.
int run_program(Arguments command, const std::string& output_file);
/// The same, but a failure is an error that quotes the output.
void run_successfully(const Arguments& command, const std::string& output_file);
/// Replaces this process.
[[noreturn]] void become_program(Arguments command);

bool is_installed(const std::string& program);
bool has_desktop();

}  // namespace si2emu::guests
