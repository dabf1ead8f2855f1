#include "emulator/scenario/app_setup.hpp"

#include <algorithm>
#include <functional>

#include "base/encoding.hpp"
#include "emulator/notation/files.hpp"

namespace si2emu::scenario {
namespace {

namespace fs = std::filesystem;

constexpr Choice<AppSystem> systems[] = {{"wine", AppSystem::wine}, {"dosbox", AppSystem::dosbox}};

Keys app_keys() {
  return {{"command", steps::CommandLine::shape(), "The program and its arguments."},
          {"files", shape::one_or_list(shape::text()),
           "They are copied to {tmp}, with {port}, {si1} and {tmp} filled in."},
          {"folder", shape::text(), "Its working folder, if not the scenario's."},
          {"env", shape::pairs(shape::text()), "Environment variables."},
          {"under", shape::choice(systems), "For a Windows or a DOS program."}};
}

void read_files(AppSetup& app, const Node& files) {
  std::vector<fs::path> names;
  for (const Node& file : files.as_items()) {
    std::error_code ignored;
    const fs::path path = named_path(file);
    if (!fs::is_regular_file(path, ignored) && !fs::is_directory(path, ignored))
      file.refuse("there is no file or folder " + in_quotes(path.string()));
    names.push_back(name_of_copy(path));
    if (std::ranges::count(names, names.back()) > 1)
      file.refuse("two of these files would be " + in_quotes("{tmp}/" + names.back().string()));
    app.files.push_back(file);
  }
}

void read_environment(AppSetup& app, const Node& map) {
  map.expect_map("names and values");
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    const std::string& name = map.keys[i].text;
    const auto is_allowed = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
    if (name.empty() || !std::ranges::all_of(name, is_allowed))
      map.keys[i].refuse(in_quotes(name) + " is not a variable's name",
                         "use letters, digits and _");
    app.environment.push_back(name + "=" + map.items[i].as_scalar("a single value"));
  }
}

std::string path_from(const fs::path& folder, const fs::path& path) {
  return "./" + fs::proximate(path, fs::absolute(folder)).string();
}

// A copy in `{tmp}` goes by its bare name.
void move_words(Node& command, const AppSetup& app, const fs::path& to,
                std::span<const Node> copied) {
  for (std::size_t index = 0; index < command.items.size(); ++index) {
    Node& word = command.items[index];
    std::error_code ignored;
    const auto is_copy = [&](const Node& file) {
      return name_of_copy(named_path(file)) == fs::path(word.text).lexically_normal();
    };
    if (app.may_name_program(index) && fs::path(word.text).is_relative() &&
        fs::is_regular_file(app.command_folder / word.text, ignored) &&
        std::ranges::none_of(copied, is_copy))
      word = Node::quoted(path_from(to, app.command_folder / word.text));
  }
}

// Those of `exec` and of the outcome.
void for_each_other_command(Node& holder, const std::function<void(Node&)>& visit) {
  if (Node* command = holder.find("exec")) visit(*command);
  if (Node* outcome = holder.find("outcome");
      outcome != nullptr && outcome->find("command") != nullptr)
    visit(*outcome->find("command"));
  if (Node* steps = holder.find("steps")) {
    for (Node& step : steps->items) for_each_other_command(step, visit);
  }
}

}  // namespace

fs::path folder_of(const Span& span) {
  return fs::absolute(fs::path(span.source ? span.source->name : ".")).parent_path();
}

fs::path name_of_copy(const fs::path& file) {
  const fs::path whole = fs::absolute(file).lexically_normal();
  return whole.has_filename() ? whole.filename() : whole.parent_path().filename();
}

Shape AppSetup::shape() {
  return shape::either({steps::CommandLine::shape(), shape::mapping(app_keys())});
}

AppSetup AppSetup::parse(const Node* node, const std::vector<std::string>& typed) {
  AppSetup app{
      .command = {typed}, .command_folder = fs::current_path(), .usual_folder = fs::current_path()};
  if (node == nullptr) return app;
  app.usual_folder = folder_of(node->span);
  if (node->is_map()) expect_keys(*node, "app", app_keys());
  if (const Node* command = node->is_map() ? node->find("command") : node) {
    const steps::CommandLine written = steps::CommandLine::parse(*command);
    if (typed.empty()) app.command = written;
    if (typed.empty()) app.command_folder = app.usual_folder;
  }
  if (const Node* files = node->find("files")) read_files(app, *files);
  if (const Node* folder = node->find("folder")) {
    folder->as_scalar("a folder's name");
    app.folder = *folder;
  }
  if (const Node* environment = node->find("env")) read_environment(app, *environment);
  if (const Node* under = node->find("under"))
    app.system = parse_choice(*under, "a system", systems);
  return app;
}

bool AppSetup::may_name_program(std::size_t index) const {
  if (index == 0 || command_folder != usual_folder) return true;
  const auto is_option = [](const std::string& word) { return word.starts_with('-'); };
  const fs::path program = command.words.front();
  return (program.is_absolute() || !program.has_parent_path()) &&
         std::ranges::all_of(std::span(command.words).subspan(1, index - 1), is_option);
}

bool AppSetup::mentions(std::string_view text) const {
  const auto is_in_file = [&](const Node& file) {
    std::error_code ignored;
    if (fs::file_size(named_path(file), ignored) > max_file_size) return false;
    return decode_text_file(read_named_file(file)).value_or("").find(text) != std::string::npos;
  };
  return (join(command.words, " ") + join(environment, " ")).find(text) != std::string::npos ||
         std::ranges::any_of(files, is_in_file);
}

std::vector<std::string> paths_in_commands(Node scenario) {
  std::vector<std::string> paths;
  const auto add = [&](const Node& command) {
    for (const Node& word : command.items) paths.push_back(folder_of(scenario.span) / word.text);
  };
  for_each_other_command(scenario, add);
  if (const Node* app = scenario.find("app"))
    add(app->find("command") != nullptr ? *app->find("command") : *app);
  return paths;
}

void move_commands(Node& scenario, const std::vector<std::string>& typed, AppSystem system,
                   const fs::path& folder) {
  const fs::path from = folder_of(scenario.span);
  // Such a command works in the folder of its scenario, and has no key that names another.
  for_each_other_command(scenario, [&](Node& command) {
    const Node front[] = {Node::quoted("env"), Node::quoted("-C"),
                          Node::quoted(path_from(folder, from))};
    command.items.insert(command.items.begin(), std::begin(front), std::end(front));
  });

  const Node* written = scenario.find("app");
  const AppSetup setup = AppSetup::parse(written, typed);
  Node app = written != nullptr && written->is_map() ? *written : Node::map();
  Node command = Node::list();
  for (const std::string& word : setup.command.words) command.items.push_back(Node::quoted(word));
  const bool works_in_tmp = setup.folder && setup.folder->text.starts_with("{tmp}");
  const fs::path works_in = setup.usual_folder / (setup.folder ? setup.folder->text : ".");
  if (setup.folder || setup.command_folder != setup.usual_folder)
    move_words(command, setup, folder, works_in_tmp ? setup.files : std::span<const Node>{});
  app.set("command", std::move(command));
  if (!works_in_tmp) app.set("folder", Node::quoted(path_from(folder, works_in)));
  for (const auto& [word, value] : systems) {
    if (value == system) app.set("under", Node::scalar(std::string(word)));
  }
  scenario.set("app", std::move(app));
}

}  // namespace si2emu::scenario
