find_package(PkgConfig REQUIRED)
pkg_check_modules(re2 REQUIRED IMPORTED_TARGET re2)

si2emu_layer(live
  SOURCES
    app_record.cpp app_run.cpp app_suite.cpp client_queue.cpp host.cpp live_bench.cpp
    memory_port.cpp outcome_reader.cpp
    pilot.cpp plain_text.cpp port_bridge.cpp port_holder.cpp processes.cpp regex.cpp workplace.cpp
  USES guests scenario
  LINKS PkgConfig::re2)
