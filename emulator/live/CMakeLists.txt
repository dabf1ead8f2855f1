si2emu_layer(live
  SOURCES
    app_record.cpp app_run.cpp app_suite.cpp client_queue.cpp host.cpp live_bench.cpp
    memory_port.cpp pilot.cpp port_bridge.cpp
  USES ports scenario)
