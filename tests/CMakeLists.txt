find_package(Catch2 REQUIRED)
find_package(rapidcheck REQUIRED)

# Python is named and not searched for, since it may be installed only after CMake has run.
if(NOT SI2EMU_PYTHON AND EXISTS /etc/debian_version)
  set(SI2EMU_PYTHON /usr/bin/python3)  # Debian's modules belong to this one.
elseif(NOT SI2EMU_PYTHON)
  set(SI2EMU_PYTHON python3)
endif()

add_subdirectory(benchmarks)
add_subdirectory(fuzz)

file(GLOB_RECURSE unit_tests CONFIGURE_DEPENDS *_test.cpp)
add_executable(si2emu-tests ${unit_tests} support/dialogue.cpp support/runs.cpp support/support.cpp)
target_include_directories(si2emu-tests PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(si2emu-tests PRIVATE si2emu_stress si2emu_reports si2emu_fuzz si2emu::si2emu
                      Catch2::Catch2WithMain rapidcheck)
target_compile_definitions(si2emu-tests PRIVATE SI2EMU_ROOT="${PROJECT_SOURCE_DIR}")
# Test code gains nothing from the optimiser, and takes twice as long to compile with it.
target_compile_options(si2emu-tests PRIVATE -O0)

# Only so that the linter knows how it is compiled. A test builds it as a project of its own.
add_executable(si2emu-consumer EXCLUDE_FROM_ALL consumer/main.cpp)
target_link_libraries(si2emu-consumer PRIVATE si2emu::si2emu)

add_test(NAME unit COMMAND si2emu-tests)
add_test(NAME scenarios COMMAND si2emu run --quiet "${PROJECT_SOURCE_DIR}/scenarios")

file(GLOB end_to_end_tests CONFIGURE_DEPENDS end_to_end/test_*.py)
foreach(file IN LISTS end_to_end_tests)
  get_filename_component(name "${file}" NAME_WE)
  string(REPLACE "test_" "end_to_end." name "${name}")
  add_test(NAME ${name} COMMAND "${SI2EMU_PYTHON}" -B -m pytest -q -p no:cacheprovider "${file}")
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "SI2EMU=$<TARGET_FILE:si2emu>" TIMEOUT 900)
endforeach()

# It needs over a gigabyte of packages, so it runs only with `ctest -C Guests`.
add_test(NAME guests CONFIGURATIONS Guests
         COMMAND "${SI2EMU_PYTHON}" -B -m pytest -q -p no:cacheprovider --rootdir . --confcutdir . guests
         WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/end_to_end")
set_tests_properties(guests PROPERTIES ENVIRONMENT "SI2EMU=$<TARGET_FILE:si2emu>" TIMEOUT 1800)

# These judge a program's times, which is hard on a host that other tests keep busy.
set_tests_properties(end_to_end.conform end_to_end.outcomes end_to_end.rk512 end_to_end.spoiled end_to_end.stress
                     end_to_end.stress_answers end_to_end.stress_ascii end_to_end.verdicts
                     PROPERTIES PROCESSORS 2)
