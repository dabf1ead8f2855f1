#include <filesystem>

#include "base/source.hpp"
#include "fuzz/targets.hpp"
#include "support/support.hpp"

namespace si2emu::test {

TEST_CASE("each fuzz target survives its seeds, and all that has ever broken it") {
  for (const fuzz::Target& target : fuzz::targets()) {
    const auto folder = std::filesystem::path(SI2EMU_ROOT "/tests/fuzz/inputs") / target.name;
    for (const auto& file : std::filesystem::directory_iterator(folder)) {
      CAPTURE(file.path());
      CHECK_NOTHROW(target.run(bytes_of(read_file(file.path()))));
    }
  }
}

}  // namespace si2emu::test
