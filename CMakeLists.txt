cmake_minimum_required(VERSION 3.22)
project(si2emu VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Emulator of the Siemens S5-95U PLC and its second serial interface")

option(SI2EMU_PROGRAM "Build the program, and not only the library" ${PROJECT_IS_TOP_LEVEL})
option(SI2EMU_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(SI2EMU_WERROR "Treat compiler warnings as errors" OFF)
option(SI2EMU_UNITY "Compile each layer as one file, which is much quicker from scratch" ON)
option(SI2EMU_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(SI2EMU_FUZZ "Build the fuzzer, which needs Clang" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
# At -O3, g++ 12 gives false -Wrestrict warnings, and nothing here runs faster for it.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                    -Wno-overlength-strings $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
                    $<$<BOOL:${SI2EMU_WERROR}>:-Werror>)
# To stop at a bad index is better than to give a verdict from it, and it costs a few per cent.
add_compile_definitions(_GLIBCXX_ASSERTIONS)
if(SI2EMU_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=address,undefined)
endif()
if(SI2EMU_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

find_package(Boost 1.81 REQUIRED CONFIG COMPONENTS json)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)
find_package(yaml-cpp REQUIRED)
if(NOT TARGET yaml-cpp::yaml-cpp)  # Before 0.8 the target had no namespace.
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()

include(cmake/Layers.cmake)
add_subdirectory(base)
add_subdirectory(db1)
add_subdirectory(drivers)
add_subdirectory(emulator)

if(SI2EMU_PROGRAM)
  include(cmake/Install.cmake)
endif()
if(SI2EMU_PROGRAM AND SI2EMU_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
