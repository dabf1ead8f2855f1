#include "emulator/step5/program.hpp"

#include <unistd.h>

#include "emulator/cli/commands.hpp"
#include "emulator/cli/terminal.hpp"
#include "emulator/step5/awl_writer.hpp"
#include "emulator/step5/cross_reference.hpp"

namespace si2emu::cli {
namespace {

std::optional<step5::Language> language_named(const std::string& name) {
  if (name.empty()) return std::nullopt;
  return name == "german" ? step5::Language::german : step5::Language::english;
}

}  // namespace

int list_program(const ProgramOptions& options) {
  std::vector<step5::ProgramFile> files;
  files.reserve(options.files.size());
  for (const std::string& path : options.files) files.push_back({path, read_file(path)});
  const step5::Program program = step5::Program::load(files, language_named(options.language));
  for (const Diagnostic& warning : program.warnings)
    print_error(render(warning, palette_for(STDERR_FILENO)));

  const step5::ListingStyle style{language_named(options.print_language).value_or(program.language),
                                  options.offsets, &program.symbols};
  if (options.xref) {
    print(list_uses(cross_reference(program.blocks, style.language), program.symbols));
    return success;
  }
  std::string directory;
  std::string listing;
  for (const step5::Block& block : program.blocks) {
    if (!options.block.empty() && plc::BlockId::parse(options.block) != block.id) continue;
    directory += step5::list_directory({&block, 1}, &program.symbols);
    if (!options.list) listing += "\n" + list_block(block, program.blocks, style);
  }
  if (directory.empty())
    throw InputError("there is no block " + in_quotes(options.block) + " in the program");
  print(directory + listing);
  return success;
}

}  // namespace si2emu::cli
