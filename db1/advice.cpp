#include "db1/advice.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace si2emu::db1 {
namespace {

// Where a warning about several parameters points: the first of them that is written.
Extent extent_of(const Block& block, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    if (const Parameter* parameter = block.find(name)) return parameter->extent;
  }
  return block.name;
}

void check_character_timeout(const Block& block, Word preset, Findings& findings) {
  constexpr int minimum_by_baud_code[] = {510, 310, 170, 90, 50, 30, 20};
  const int minimum = minimum_by_baud_code[block.value_or("BDR", 8) - 2];
  const int timeout = 10 * block.value_or("DT", preset);
  if (timeout < minimum) {
    findings.warn(
        extent_of(block, {"DT", "BDR"}),
        fmt::format("DT {} is below the minimum for this baud rate, so the driver uses {} ms",
                    timeout, minimum),
        fmt::format("write DT {}", minimum));
  }
}

void check_computer_link(const Block& block, Findings& findings) {
  check_character_timeout(block, 22, findings);
  const int dt = 10 * block.value_or("DT", 22);
  const int tio = 10 * block.value_or("TIO", 200);
  const int bwt = 10 * block.value_or("BWT", 400);
  if (dt >= tio || tio >= bwt) {
    findings.warn(dt >= tio ? extent_of(block, {"TIO", "DT"}) : extent_of(block, {"BWT", "TIO"}),
                  fmt::format("the procedure needs DT < TIO < BWT, but they are {}, {} and {} ms",
                              dt, tio, bwt),
                  "the presets are DT 220 TIO 2000 BWT 4000");
  }
  const Word format = block.value_or("DF", 1);
  if (format == 0 || format == 3 || format == 4 || format == 7) {
    findings.warn(extent_of(block, {"DF"}),
                  "this format has 7 data bits, so every byte loses its bit 7",
                  "write DF 1 for binary data");
  }
}

void check_ascii(const Block& block, Findings& findings) {
  const Word mode = block.value_or("MOD", 1);
  const bool by_length = mode == 1 || mode == 7 || mode == 8;
  if (mode != 6 && mode != 7) check_character_timeout(block, 10, findings);
  if (const Parameter* wrong = block.find(by_length ? "ME" : "ML")) {
    findings.warn(wrong->extent,
                  fmt::format("mode {} ends telegrams {}, and reads this value as that", mode,
                              by_length ? "by their length" : "with an end character"),
                  by_length ? "write ML, or choose one of the modes 2 to 6"
                            : "write ME, or choose mode 1, 7 or 8");
  } else if (mode % 2 == 0 && block.value_or("ME", 0) > 0xFF) {
    findings.warn(extent_of(block, {"ME"}),
                  fmt::format("mode {} ignores the first of the two end characters", mode),
                  "modes 3 and 5 use both");
  }
}

void check_l1(const Block& block, Result& result) {
  if (!block.mentions("SLN")) {
    result.warn(block.name, "without SLN the slave number stays 0, which means master",
                "write for example SLN 1");
  }
  if (block.mentions("PGN"))
    result.warn(extent_of(block, {"PGN"}),
                "si2emu leaves PGN out, so no programmer is served over the bus");
  if (result.system_data[system_data::driver_number] != 0) {
    result.warn(block.name,
                "SI2 has another driver, so this L1 slave belongs to SI1, where "
                "si2emu does not run it");
  }
}

void check_system_parameters(const Block& block, Findings& findings) {
  if (block.value_or("NT", 128) != 128)
    findings.warn(extent_of(block, {"NT"}), "si2emu leaves NT out, so all 128 timers run");
  if (block.is_yes("PBUS"))
    findings.warn(extent_of(block, {"PBUS"}),
                  "si2emu leaves PBUS out, so the PLC starts without any module on its bus");
}

void check_clock(const Block& block, Findings& findings) {
  constexpr std::size_t first_onboard_byte = 32;
  constexpr std::size_t last_onboard_byte = 55;
  const Parameter* area = block.find("CLK");
  if (area == nullptr) {
    findings.warn(block.name, "without CLK the program cannot read the clock",
                  "write for example CLK DB5DW0");
  } else if (const Location& at = area->location;
             at.in_image() && at.offset() <= last_onboard_byte &&
             at.offset() + clock::area_size > first_onboard_byte) {
    findings.warn(
        area->extent,
        "the clock's 44 bytes cover onboard inputs or outputs, which the program then cannot use",
        "begin at byte 56 or later");
  }
}

void check_counters(const Block& block, Findings& findings) {
  const auto is_on = [&](std::string_view name) { return block.is_on(name); };
  const bool has_two_edges = (is_on("CAP") && is_on("CAN")) || (is_on("CBP") && is_on("CBN")) ||
                             (is_on("CCP") && is_on("CCN"));
  const bool has_single = is_on("CAP") || is_on("CAN") || is_on("CBP") || is_on("CBN");
  if (has_two_edges || (has_single && (is_on("CCP") || is_on("CCN"))))
    findings.warn(block.name, "a counter is set up twice, which a real PLC may refuse",
                  "keep one parameter for each counter");
}

// A mailbox may be as short as its telegrams, but the clock uses all the room that it finds.
std::size_t size_in_use(const NamedArea& area) {
  return area.parameter == "CLK" ? area.max_size : area.min_size;
}

void check_overlaps(Result& result) {
  const std::vector<NamedArea>& areas = result.areas;
  for (auto later = areas.begin(); later != areas.end(); ++later) {
    const auto earlier = std::find_if(areas.begin(), later, [&](const NamedArea& other) {
      const Location& a = other.location;
      const Location& b = later->location;
      return a.area == b.area && (!a.in_data_block() || a.number == b.number) &&
             a.offset() < b.offset() + size_in_use(*later) &&
             b.offset() < a.offset() + size_in_use(other);
    });
    if (earlier == later) continue;
    result.warn(later->extent,
                fmt::format("{} at {} overlaps {} at {}", later->parameter, later->location.name(),
                            earlier->parameter, earlier->location.name()),
                "give each its own memory");
  }
}

}  // namespace

void advise(const std::vector<Block>& blocks, Result& result) {
  for (const Block& block : blocks) {
    if ((block.place() == Place::rkt || block.place() == Place::asc) && !block.mentions("PAR")) {
      result.warn(block.name, "without PAR a real PLC may refuse this block, with the error 73H",
                  "put for example PAR DB202DW0 first in the block");
    }
    if (block.place() == Place::rkt) check_computer_link(block, result);
    if (block.place() == Place::asc) check_ascii(block, result);
    if (block.place() == Place::sl1) check_l1(block, result);
    if (block.place() == Place::sdp) check_system_parameters(block, result);
    if (block.place() == Place::obc) check_counters(block, result);
    if (block.place() == Place::clp) check_clock(block, result);
  }
  check_overlaps(result);
}

}  // namespace si2emu::db1
