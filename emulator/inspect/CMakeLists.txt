find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBEDIT REQUIRED IMPORTED_TARGET libedit)

si2emu_layer(inspect
  SOURCES
    api.cpp command.cpp console.cpp control_server.cpp directory.cpp guard.cpp http_client.cpp
    http_server.cpp inspector.cpp json_node.cpp line_editor.cpp recorder.cpp state.cpp views.cpp
  USES base scenario
  LINKS Boost::json PkgConfig::LIBEDIT Threads::Threads)
si2emu_embed(si2emu_inspect web_files web/index.html web/page.css web/page.js web/panels.js
             web/traffic.js web/dom.js)
