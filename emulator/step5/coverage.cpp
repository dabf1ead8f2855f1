#include "emulator/step5/coverage.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/core.h>

#include "emulator/step5/awl_writer.hpp"

namespace si2emu::step5 {
namespace {

struct Tally {
  std::size_t offset;
  std::size_t line;
  std::uint64_t runs;
};

bool is_dead_end(Word code) {
  const Action action = Decoder::instance()(code, 0).action;
  return action == Action::end || action == Action::jump;
}

std::vector<Tally> tallies_of(const Coverage::CountedBlock& counted) {
  const Block& block = counted.block;
  std::vector<Tally> tallies;
  for (const Row& row : rows_of(block, {}, Language::german)) {
    // The BE behind BEA or a jump must be there, but can never run.
    const bool is_formality = row.text == "BE" && row.label.empty() && !tallies.empty() &&
                              is_dead_end(word_at(block.body, 2 * tallies.back().offset));
    if (row.does_something() && !is_formality && block.lines.contains(row.offset))
      tallies.push_back({row.offset, block.lines.at(row.offset), counted.runs[row.offset]});
  }
  return tallies;
}

// A program file has no lines, so those of its listing stand in.
std::vector<Block> with_lines_of_listing(const Program& program, const std::string& file) {
  std::vector<Block> blocks;
  std::ranges::copy_if(program.blocks, std::back_inserter(blocks),
                       [&](const Block& block) { return block.file == file; });
  std::string listing = list_directory(blocks);
  for (const Block& block : blocks) listing += "\n" + list_block(block, blocks, {});
  return assemble(make_source(file, listing), Language::german).blocks;
}

std::string gaps_in(const std::vector<Tally>& tallies) {
  if (std::ranges::count(tallies, 0, &Tally::runs) == std::ssize(tallies)) return "all of it";
  std::vector<std::string> gaps;
  for (auto first = tallies.begin();
       (first = std::ranges::find(first, tallies.end(), 0, &Tally::runs)) != tallies.end();) {
    const auto end =
        std::find_if(first, tallies.end(), [](const Tally& tally) { return tally.runs > 0; });
    gaps.push_back(end - first == 1 ? std::to_string(first->line)
                                    : fmt::format("{}-{}", first->line, std::prev(end)->line));
    first = end;
  }
  return gaps.empty() ? "" : "lines " + join(gaps, ", ");
}

}  // namespace

Coverage::Counters Coverage::counters_for(const Program& program) {
  const std::scoped_lock lock(mutex_);
  Counters counters;
  for (const Block& block : program.blocks) {
    if (block.id.type == plc::BlockType::db || !is_loadable(block)) continue;
    const bool has_lines = !block.lines.empty();
    std::error_code ignored;
    File& file = files_[std::filesystem::weakly_canonical(block.file, ignored).string() +
                        (has_lines ? "" : ".awl")];
    const auto add = [&](const Block& one) {
      file.try_emplace(one.id, one, std::vector<std::atomic<std::uint64_t>>(one.body.size() / 2));
    };
    if (!has_lines && file.empty()) {
      for (const Block& listed : with_lines_of_listing(program, block.file)) {
        if (listed.id.type != plc::BlockType::db && is_loadable(listed)) add(listed);
      }
    }
    if (!file.contains(block.id)) add(block);
    counters[block.id] = &file.at(block.id);
  }
  return counters;
}

std::string Coverage::as_lcov() const {
  std::string text;
  for (const auto& [path, file] : files_) {
    std::string functions;
    std::map<std::size_t, std::uint64_t> lines;
    for (const auto& [id, counted] : file) {
      const std::vector<Tally> tallies = tallies_of(counted);
      if (tallies.empty()) continue;
      functions += fmt::format("FN:{0},{1}\nFNDA:{2},{1}\n", tallies.front().line, id.name(),
                               counted.runs.front().load());
      for (const Tally& tally : tallies) lines[tally.line] = tally.runs;
    }
    text += fmt::format("TN:\nSF:{}\n{}", escape_controls(path), functions);
    std::size_t reached = 0;
    for (const auto& [line, runs] : lines) {
      text += fmt::format("DA:{},{}\n", line, runs);
      reached += runs > 0 ? 1 : 0;
    }
    text += fmt::format("LF:{}\nLH:{}\nend_of_record\n", lines.size(), reached);
  }
  return text;
}

std::string Coverage::summary() const {
  std::size_t total = 0;
  std::size_t missed = 0;
  std::string places;
  for (const auto& [path, file] : files_) {
    for (const auto& [id, counted] : file) {
      const std::vector<Tally> tallies = tallies_of(counted);
      total += tallies.size();
      const auto never_run = static_cast<std::size_t>(std::ranges::count(tallies, 0, &Tally::runs));
      missed += never_run;
      if (never_run > 0)
        places += fmt::format("  {} in {}: {}\n", id.name(),
                              escape_controls(std::filesystem::path(path).filename().string()),
                              gaps_in(tallies));
    }
  }
  return fmt::format("{} of {} have run{}\n{}", total - missed, count_of(total, "STEP 5 statement"),
                     missed > 0 ? ". Never reached:" : "", places);
}

}  // namespace si2emu::step5
