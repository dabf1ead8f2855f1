si2emu_layer(ports
  SOURCES app.cpp event_loop.cpp interruption.cpp port.cpp process_tree.cpp pty.cpp pty_link.cpp
    pty_settings.cpp rfc2217.cpp rfc2217_codec.cpp serial.cpp shared_file.cpp shim_loader.cpp
    supervisor.cpp tcp.cpp telnet.cpp terminal.cpp
  USES base drivers
  LINKS Boost::headers Threads::Threads)

function(add_shim target folder)
  add_library(${target} MODULE shim.cpp)
  target_link_libraries(${target} PRIVATE ${CMAKE_DL_LIBS})
  # It runs inside other programs, which have no sanitizer runtime.
  target_compile_options(${target} PRIVATE -fno-exceptions -fno-sanitize=all ${ARGN})
  target_link_options(${target} PRIVATE -fno-sanitize=all LINKER:--as-needed ${ARGN})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME si2emu-shim CXX_VISIBILITY_PRESET default
                        LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/${folder}")
  # The folder is fixed, because the program finds the shim from its own place.
  install(TARGETS ${target} DESTINATION ${folder})
endfunction()

add_shim(si2emu-shim lib/si2emu)

# A 32-bit program cannot load a 64-bit library. This is not cached, since the compiler's support
# for it may be installed later.
try_compile(has_i386 "${CMAKE_CURRENT_BINARY_DIR}/i386" "${CMAKE_CURRENT_SOURCE_DIR}/shim.cpp"
            COMPILE_DEFINITIONS -m32 LINK_OPTIONS -m32 -shared)
if(has_i386)
  add_shim(si2emu-shim-i386 lib/si2emu/i386 -m32)
  add_dependencies(si2emu-shim si2emu-shim-i386)
endif()
