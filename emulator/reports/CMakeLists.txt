si2emu_layer(reports
  SOURCES causes.cpp junit.cpp report.cpp trace_formats.cpp
  USES scenario
  LINKS Boost::json)
