si2emu_layer(ports
  SOURCES app.cpp event_loop.cpp interruption.cpp port.cpp process_tree.cpp pty.cpp pty_link.cpp pty_settings.cpp rfc2217.cpp rfc2217_codec.cpp serial.cpp
          supervisor.cpp tcp.cpp terminal.cpp
  USES base drivers
  LINKS Boost::headers Threads::Threads)

add_library(si2emu-shim MODULE shim.cpp)
target_link_libraries(si2emu-shim PRIVATE ${CMAKE_DL_LIBS})
# It runs inside other programs, which have no sanitizer runtime.
target_compile_options(si2emu-shim PRIVATE -fno-exceptions -fno-sanitize=all)
target_link_options(si2emu-shim PRIVATE -fno-sanitize=all LINKER:--as-needed)
set_target_properties(si2emu-shim PROPERTIES CXX_VISIBILITY_PRESET default
                      LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/si2emu")
