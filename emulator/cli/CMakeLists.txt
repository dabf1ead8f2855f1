find_package(CLI11 REQUIRED)

si2emu_layer(cli
  SOURCES app_setup.cpp conform.cpp console.cpp db1.cpp decode.cpp init.cpp new_file.cpp
    output_file.cpp output_guard.cpp program.cpp reporter.cpp run.cpp run_options.cpp schema.cpp
    serve.cpp serve_scenario.cpp session.cpp stress.cpp terminal.cpp trace_files.cpp
  USES api console guests logs stress
  LINKS Boost::json Threads::Threads)

add_executable(si2emu main.cpp)
target_link_libraries(si2emu PRIVATE si2emu_cli CLI11::CLI11)
add_dependencies(si2emu si2emu-shim)
target_compile_definitions(si2emu PRIVATE SI2EMU_VERSION="${PROJECT_VERSION}")
