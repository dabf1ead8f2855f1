# A new device needs no line here.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
si2emu_layer(devices SOURCES ${sources} USES steps)
