# si2emu_layer(NAME [SHARED] SOURCES ... [USES layer...] [LINKS library...])
#
# Makes the current folder a library. Its include path holds a link to this folder alone, so
# a layer sees only the headers of the layers that it USES: an include against the direction of the
# architecture does not compile.
function(si2emu_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "SHARED" "" "SOURCES;USES;LINKS")
  file(RELATIVE_PATH folder "${PROJECT_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}")
  set(view "${PROJECT_BINARY_DIR}/layers/${name}")
  get_filename_component(parent "${view}/${folder}" DIRECTORY)
  file(REMOVE_RECURSE "${view}")  # The folder may have moved.
  file(MAKE_DIRECTORY "${parent}")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${view}/${folder}" SYMBOLIC)

  list(TRANSFORM arg_USES PREPEND si2emu_)
  if(arg_SHARED)
    add_library(si2emu_${name} SHARED ${arg_SOURCES})
  else()
    add_library(si2emu_${name} STATIC ${arg_SOURCES})
  endif()
  target_include_directories(si2emu_${name} PUBLIC "$<BUILD_INTERFACE:${view}>")
  target_link_libraries(si2emu_${name} PUBLIC ${arg_USES} PRIVATE ${arg_LINKS})
  target_compile_features(si2emu_${name} PUBLIC cxx_std_20)
  set_target_properties(si2emu_${name} PROPERTIES UNITY_BUILD ${SI2EMU_UNITY} UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# si2emu_embed(TARGET FUNCTION FILES...)
#
# Builds the files into TARGET, as `std::span<const EmbeddedFile> si2emu::FUNCTION()`.
function(si2emu_embed target function)
  set(output "${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp")
  set(script "${PROJECT_SOURCE_DIR}/cmake/Embed.cmake")
  add_custom_command(
    OUTPUT "${output}"
    COMMAND "${CMAKE_COMMAND}" "-DOUTPUT=${output}" "-DFUNCTION=${function}" "-DFILES=${ARGN}"
            -P "${script}"
    DEPENDS ${ARGN} "${script}"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    VERBATIM)
  target_sources(${target} PRIVATE "${output}")
  # The lint looks at a layer before anything has been built.
  set_source_files_properties("${output}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
