find_package(Boost 1.81 REQUIRED CONFIG COMPONENTS url)

si2emu_layer(api
  SOURCES
    api.cpp command.cpp control_server.cpp guard.cpp http_server.cpp inspector.cpp json_node.cpp
    program_state.cpp query.cpp recorder.cpp state.cpp views.cpp
  USES live reports
  LINKS Boost::json Boost::url Threads::Threads)

file(GLOB web_files CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/../web/*")
si2emu_embed(si2emu_api web_files ${web_files})
