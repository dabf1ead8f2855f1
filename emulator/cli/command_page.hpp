#pragma once

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "base/text.hpp"

// This has no source file, because each file that includes CLI11 makes the build much longer.
namespace si2emu::cli {

/// All commands and their options, as a page of the manual.
inline std::string command_page(const CLI::App& app) {
  std::string page = fmt::format(
      "# Commands and options\n\n`si2emu --help-page` writes this page. `si2emu COMMAND --help` "
      "shows one part of it.\n\n{}\n",
      app.get_footer());
  for (const CLI::App* command : app.get_subcommands(nullptr)) {
    page += fmt::format("\n## si2emu {}\n\n{}.\n", command->get_name(), command->get_description());
    std::string rows;
    for (const CLI::Option* option : command->get_options()) {
      if (option == command->get_help_ptr()) continue;
      // CLI11 appends its checks to the type, in words that change with its version.
      std::string type = option->get_type_name();
      type.resize(std::min({type.find(":{"), type.find(":INT"), type.size()}));
      if (type.empty()) type = to_upper(option->get_name());
      const std::string value = option->get_expected_max() == 0 ? "" : type;
      const std::string name = option->nonpositional()
                                   ? replace_all(option->get_name(false, true), ",", ", ") + " "
                                   : "";
      const auto cell = [](std::string_view text) {
        return replace_all(std::string(trim(text)), "|", "\\|");
      };
      rows += fmt::format("| `{}` | {}. |\n", cell(name + value), cell(option->get_description()));
    }
    if (!rows.empty()) page += "\n| Argument or option | Meaning |\n|---|---|\n" + rows;
    if (command->get_footer() != app.get_footer()) page += "\n" + command->get_footer() + "\n";
  }
  return page;
}

}  // namespace si2emu::cli
