#include "emulator/devices/printer/kind.hpp"

#include <algorithm>
#include <limits>

#include "emulator/devices/printer/line_diff.hpp"
#include "emulator/devices/printer/printer.hpp"
#include "emulator/notation/files.hpp"
#include "emulator/notation/values.hpp"
#include "emulator/steps/context.hpp"

namespace si2emu::devices::printer {
namespace {

using steps::Action;
using steps::StepContext;
using steps::StepText;

constexpr Range buffer_sizes{16, 1 << 20};
constexpr Range speeds{1, 100'000};
constexpr Choice<bool> states[] = {{"offline", false}, {"online", true}};

enum Value : std::size_t { online_value, buffered_value, lost_value };

std::vector<bench::ValueInfo> value_infos() {
  std::vector<bench::ValueInfo> infos(3);
  infos[online_value] = {"printer.online", "1 while it prints"};
  infos[buffered_value] = {"printer.buffered", "Characters in its buffer", 0, buffer_sizes.max,
                           false};
  infos[lost_value] = {"printer.lost", "Characters that came while the buffer was full", 0,
                       std::numeric_limits<std::int64_t>::max(), false};
  return infos;
}

class PrinterDevice final : public bench::Device {
 public:
  PrinterDevice(bench::Bench& bench, PrinterOptions options)
      : printer_(bench.line().far_end(), std::move(options)) {
    bench.line().far_end().set_narration(line::Narration::notes, "printer: ");
    bench.far_end().plug_in(&printer_);
  }

  Printer& printer() { return printer_; }

  bench::DeviceState state() const override {
    const bool online = printer_.is_online();
    return {.settings = {{"state", online ? "online" : "offline"}},
            .buttons = {{online ? "Take offline" : "Put online",
                         online ? "printer offline" : "printer online"}},
            .text_name = "paper",
            .text = printer_.paper().text()};
  }

  std::int64_t read(std::size_t value) const override {
    if (value == online_value) return printer_.is_online() ? 1 : 0;
    return static_cast<std::int64_t>(value == buffered_value ? printer_.buffered()
                                                             : printer_.lost());
  }

  void write(std::size_t /*value*/, std::int64_t number, Time now) override {
    printer_.set_online(number != 0, now);
  }

  std::vector<Failure> leftovers() const override {
    if (printer_.lost() == 0) return {};
    return {{.message = "the printer's buffer overflowed, and " +
                        count_of(printer_.lost(), "character") + " got lost",
             .hint = "only the ASCII modes 4 to 8 obey its XOFF"}};
  }

  Time deadline() const override { return printer_.deadline(); }
  void advance(Time now) override { printer_.advance(now); }

 private:
  Printer printer_;
};

class PrinterSetup final : public bench::DeviceSetup {
 public:
  explicit PrinterSetup(const Node& settings) : DeviceSetup("printer", value_infos()) {
    if (const Node* buffer = settings.find("buffer"))
      options_.buffer = parse_number(*buffer, buffer_sizes);
    if (const Node* speed = settings.find("speed")) options_.speed = parse_number(*speed, speeds);
    if (const Node* online = settings.find("online")) options_.online = parse_flag(*online);
  }

  void arrange(bench::Setup& setup) const override {
    arrange_on_main_line(setup, Role::partner, name());
  }

  std::unique_ptr<bench::Device> build(bench::Bench& bench) const override {
    PrinterOptions options = options_;
    options.on_text = bench.setup().on_device_text;
    return std::make_unique<PrinterDevice>(bench, std::move(options));
  }

 private:
  PrinterOptions options_;
};

DeviceSetupPtr read(const Node& settings, Role /*role*/) {
  return std::make_shared<PrinterSetup>(settings);
}

Action parse_switch(const StepText& text) {
  require_device(text, "printer", "printer");
  return [online =
              parse_choice(text.argument, "a state of the printer", states)](StepContext& context) {
    context.bench.find<PrinterDevice>()->printer().set_online(online, context.now());
    return true;
  };
}

Keys paper_keys() {
  return {{"file", shape::text(), "A text file, from the scenario's folder."},
          {"text", shape::text()}};
}

// Blanks at the end of a line, and empty lines at the end, cannot be seen on paper.
std::vector<std::string_view> visible_lines(std::string_view text) {
  std::vector<std::string_view> lines = split(text, '\n');
  for (std::string_view& line : lines) line = line.substr(0, line.find_last_not_of(" \t") + 1);
  while (!lines.empty() && lines.back().empty()) lines.pop_back();
  return lines;
}

bool may_grow_into(std::span<const std::string_view> paper,
                   std::span<const std::string_view> whole) {
  if (paper.empty()) return true;
  return paper.size() <= whole.size() &&
         std::equal(paper.begin(), paper.end() - 1, whole.begin()) &&
         whole[paper.size() - 1].starts_with(paper.back());
}

std::string expected_text(const StepText& text) {
  const Node& source = text.argument;
  expect_keys(source, "the expected paper", paper_keys());
  if (source.keys.size() != 1) source.refuse("expected either file or text");
  if (source.keys.front().is("text")) return source.items.front().as_scalar("text");
  if (!text.scope.may_read_files)
    source.refuse("files cannot be read from here", "give the text itself: {text: ...}");
  return load_named_source(source.items.front())->text;
}

Action parse_paper(const StepText& text) {
  require_device(text, "printer", "printer");
  return [whole = expected_text(text)](StepContext& context) {
    Printer& printer = context.bench.find<PrinterDevice>()->printer();
    const bool at_rest = printer.buffered() == 0 && !context.plc().si2().raised(plc::Slot::kbs);
    if (!at_rest && !context.expired()) return false;
    const std::vector<std::string_view> expected = visible_lines(whole);
    const std::vector<std::string_view> actual = visible_lines(printer.paper().text());
    if (actual == expected) return true;
    const bool is_incomplete = may_grow_into(actual, expected);
    if (is_incomplete && !context.expired()) return false;
    throw Failure{is_incomplete ? "the printer did not print it all " + context.within()
                                : "the paper differs (- expected, + printed)",
                  diff_lines(expected, actual),
                  printer.is_online() ? "" : "the printer is offline"};
  };
}

}  // namespace

DeviceKind kind() {
  return {
      .name = "printer",
      .description = "the printer",
      .keys = {{"buffer", shape::number(buffer_sizes), "In characters."},
               {"speed", shape::number(speeds), "In characters a second."},
               {"online", shape::flag(), "Whether it starts online."}},
      .read = read,
      .steps = {{"printer", parse_switch, steps::speaks_for_pc, shape::choice(states),
                 "Takes the printer offline or online."},
                {"printer.paper", parse_paper, steps::waits | steps::tests | steps::speaks_for_pc,
                 shape::mapping(paper_keys()),
                 "Waits until the paper shows this {file: ...} or {text: ...}."}},
      .stands_in_for_app = true};
}

}  // namespace si2emu::devices::printer
