add_executable(si2emu-peer peer.cpp)

add_executable(si2emu-soak soak.cpp)
target_link_libraries(si2emu-soak PRIVATE si2emu_scenario)
add_test(NAME soak COMMAND si2emu-soak 20000)
