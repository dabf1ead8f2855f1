#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <iterator>
#include <utility>

#include <boost/json/serialize.hpp>
#include <boost/json/value.hpp>
#include <fmt/format.h>

#include "drivers/rk512/telegram.hpp"
#include "emulator/cli/commands.hpp"
#include "emulator/cli/new_file.hpp"
#include "emulator/cli/terminal.hpp"
#include "emulator/logs/replay.hpp"
#include "emulator/reports/report.hpp"
#include "emulator/reports/trace_formats.hpp"
#include "emulator/scenario/records.hpp"
#include "emulator/step5/db1_source.hpp"

namespace si2emu::cli {
namespace {

using drivers::Side;
using logs::Origin;

// Prints in large pieces, since a log may have millions of telegrams.
class Printer : public logs::DecodeListener {
 public:
  explicit Printer(const DecodeOptions& options)
      : records_(options.records.empty() ? no_records()
                                         : scenario::load_records(load_source(options.records))),
        options_(options) {}

  void on_protocol(const logs::LogProtocol& protocol, bool has_directions) final {
    db1_ = protocol.db1;
    has_rk512_ = protocol.has_rk512;
    if (options_.save.empty()) return;
    if (db1_.empty())
      throw InputError("rules cannot answer under " + protocol.name + ", so --save does not work");
    if (!has_directions)
      throw InputError("--save needs a log with marks of direction, such as TX and RX");
  }

  void on_telegram(const Origin& origin, const drivers::Telegram& telegram) final {
    if (!options_.save.empty()) replay_.add(origin, telegram);
    print_telegram(origin, telegram);
    ++telegrams_;
    if (text_.size() > 1 << 16) print(std::exchange(text_, {}));
  }

  void on_finding(const Origin& origin, const drivers::Rule& rule,
                  const std::string& message) final {
    has_errors_ = has_errors_ || rule.is_error();
    print_finding(origin, rule, message);
    if (text_.size() > 1 << 16) print(std::exchange(text_, {}));
  }

  int finish(logs::DecodeSummary summary) {
    if (!options_.save.empty()) {
      const std::string name = std::filesystem::path(options_.log).filename();
      if (!write_new_file(options_.save, replay_.scenario(name, db1_)))
        throw InputError(options_.save + " exists already");
      for (std::string& caveat : replay_.caveats()) summary.caveats.push_back(std::move(caveat));
    }
    print_end(summary);
    print(text_);
    return has_errors_ ? failure : success;
  }

 protected:
  virtual void print_telegram(const Origin& origin, const drivers::Telegram& telegram) = 0;
  virtual void print_finding(const Origin& origin, const drivers::Rule& rule,
                             const std::string& message) = 0;
  virtual void print_end(const logs::DecodeSummary& summary) = 0;

  /// Empty if the protocol gives it none.
  std::string meaning_of(const drivers::Telegram& telegram) const {
    return has_rk512_ && telegram.is_sound ? drivers::rk512::describe(telegram.data) : "";
  }

  std::optional<Fields> fields_of(const drivers::Telegram& telegram) const {
    return telegram.is_sound ? records_->read(telegram.data) : std::nullopt;
  }

  std::string text_;
  std::uint64_t telegrams_ = 0;

 private:
  const RecordsPtr records_;
  const DecodeOptions& options_;
  logs::Replay replay_;
  std::string db1_;
  bool has_rk512_ = false;
  bool has_errors_ = false;
};

class TextPrinter final : public Printer {
 public:
  using Printer::Printer;

 private:
  struct Cause {
    line::Finding finding;
    Origin first;
  };

  void print_telegram(const Origin& origin, const drivers::Telegram& telegram) override {
    auto out = fmt::format_to(std::back_inserter(text_), "{:6}  ", origin.line);
    if (origin.time) out = fmt::format_to(out, "{:10.3f} s  ", to_seconds(Time(*origin.time)));
    if (origin.side) text_ += origin.side == Side::plc ? "PLC -> PC  " : "PLC <- PC  ";
    const std::optional<Fields> fields = fields_of(telegram);
    text_ += fields                  ? fields->text()
             : telegram.data.empty() ? "--"
                                     : show_bytes(telegram.data, drivers::buffer_size);
    if (const std::string meaning = meaning_of(telegram); !meaning.empty()) text_ += "  " + meaning;
    const std::string_view remark =
        telegram.remark.empty() && !telegram.is_accepted ? "not accepted" : telegram.remark;
    if (!remark.empty())
      text_ += "  " + (telegram.is_accepted && telegram.is_sound ? palette_.dim(remark)
                                                                 : palette_.red(remark));
    text_ += '\n';
  }

  void print_finding(const Origin& origin, const drivers::Rule& rule,
                     const std::string& message) override {
    const line::Finding finding{&rule, message};
    text_ += fmt::format("{:6}  {}", origin.line, reports::headline(finding, palette_));
    const auto known = std::ranges::find_if(causes_, [&](const Cause& cause) {
      return cause.finding.rule == &rule && cause.first.side == origin.side;
    });
    if (known == causes_.end()) return causes_.push_back({finding, origin});
    ++known->finding.count;
  }

  void print_end(const logs::DecodeSummary& summary) override {
    const auto warnings = std::ranges::stable_partition(
        causes_, [](const Cause& cause) { return cause.finding.rule->is_error(); });
    for (const auto& [finding, first] : causes_) {
      text_ += fmt::format("\n{}{}  {} line {}\n", reports::headline(finding, palette_),
                           reports::advice(finding, palette_), palette_.green("first seen:"),
                           first.line);
    }
    text_ += '\n';
    std::vector<std::string> notes = summary.caveats;
    if (const logs::PassedOver& others = summary.passed_over; others.count > 0) {
      notes.push_back(fmt::format("passed over {}; the first is line {}: {}",
                                  count_of(others.count, "line"), others.first_line,
                                  in_quotes(others.first_text)));
    }
    for (const std::string& note : notes) text_ += palette_.green("note:") + " " + note + "\n";
    text_ += fmt::format("{}: {}, {}, {}\n", summary.protocol, count_of(telegrams_, "telegram"),
                         count_of(causes_.size() - warnings.size(), "error"),
                         count_of(warnings.size(), "warning"));
  }

  const Palette palette_ = palette_for(STDOUT_FILENO);
  std::vector<Cause> causes_;
};

class JsonPrinter final : public Printer {
 public:
  explicit JsonPrinter(const DecodeOptions& options) : Printer(options) {
    if (!findings_) throw InputError("cannot make a temporary file");
    text_ = R"({"telegrams":[)";
  }

 private:
  static std::string_view name_of(std::optional<Side> side) {
    return !side ? "null" : side == Side::pc ? R"("pc")" : R"("plc")";
  }

  void print_telegram(const Origin& origin, const drivers::Telegram& telegram) override {
    fmt::format_to(std::back_inserter(text_), R"({}{{"from":{},"hex":"{}","ok":{},"line":{})",
                   telegrams_ > 0 ? ",\n" : "\n", name_of(origin.side), to_hex(telegram.data),
                   telegram.is_sound, origin.line);
    if (const std::optional<Fields> fields = fields_of(telegram))
      text_ += "," + reports::fields_as_json(*fields);
    const std::string meaning = meaning_of(telegram);
    text_ += meaning.empty() ? "}" : fmt::format(R"(,"meaning":"{}"}})", meaning);
  }

  void print_finding(const Origin& origin, const drivers::Rule& rule,
                     const std::string& message) override {
    fmt::print(findings_.get(),
               R"({}{{"rule":"{}","severity":"{}","by":{},"line":{},"message":{}}})",
               finding_count_++ > 0 ? ",\n" : "\n", rule.name,
               rule.is_error() ? "error" : "warning", name_of(origin.side), origin.line,
               boost::json::serialize(boost::json::string_view(escape_controls(message))));
  }

  void print_end(const logs::DecodeSummary& summary) override {
    print(text_ + R"(],"findings":[)");
    if (std::fseek(findings_.get(), 0, SEEK_SET) != 0)
      throw InputError("the findings cannot be read back from their temporary file");
    std::string piece(1 << 16, ' ');
    while (const std::size_t size = std::fread(piece.data(), 1, piece.size(), findings_.get()))
      print(std::string_view(piece).substr(0, size));
    text_ = fmt::format(
        R"(],"protocol":"{}","passed_over":{},"notes":{}}})"
        "\n",
        summary.protocol, summary.passed_over.count,
        boost::json::serialize(boost::json::array(summary.caveats.begin(), summary.caveats.end())));
  }

  std::uint64_t finding_count_ = 0;
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  // They come behind all telegrams, and may be too many for memory.
  const std::unique_ptr<std::FILE, Close> findings_{std::tmpfile()};
};

int decode_with(Printer&& printer, const DecodeOptions& options) {
  logs::Input input = logs::Input::open(options.log);
  const logs::DecodeSettings settings{
      options.protocol, options.db1.empty() ? nullptr : step5::load_db1_source(options.db1),
      options.swap};
  return printer.finish(logs::decode(input, settings, printer));
}

}  // namespace

int decode(const DecodeOptions& options) {
  if (!options.protocol.empty() && !options.db1.empty())
    throw InputError("DB1 names the protocol already", "leave --protocol out");
  std::error_code ignored;
  if (std::filesystem::exists(options.save, ignored))
    throw InputError(options.save + " exists already");
  return options.json ? decode_with(JsonPrinter(options), options)
                      : decode_with(TextPrinter(options), options);
}

}  // namespace si2emu::cli
