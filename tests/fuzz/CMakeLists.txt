si2emu_layer(fuzz SOURCES targets.cpp USES base LINKS si2emu_logs si2emu_ports)

# The entry is always compiled, so that it cannot rot.
add_library(si2emu-fuzz-entry OBJECT main.cpp)
target_link_libraries(si2emu-fuzz-entry PUBLIC si2emu_fuzz)
if(SI2EMU_FUZZ)
  add_executable(si2emu-fuzz)
  target_link_libraries(si2emu-fuzz PRIVATE si2emu-fuzz-entry)
  target_link_options(si2emu-fuzz PRIVATE -fsanitize=fuzzer)
endif()
