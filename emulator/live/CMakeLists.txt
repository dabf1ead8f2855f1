si2emu_layer(live
  SOURCES
    app_run.cpp app_suite.cpp client_queue.cpp conformance.cpp injector.cpp live_bench.cpp
    memory_port.cpp port_bridge.cpp second_look.cpp stress.cpp trial.cpp
  USES ports scenario)

file(GLOB cases CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/scenarios/conformance/3964r/*.yaml")
si2emu_embed(si2emu_live conformance_cases ${cases})
