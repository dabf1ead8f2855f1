find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBEDIT REQUIRED IMPORTED_TARGET libedit)

si2emu_layer(console
  SOURCES console.cpp directory.cpp http_client.cpp line_editor.cpp
  USES api
  LINKS Boost::json PkgConfig::LIBEDIT)
