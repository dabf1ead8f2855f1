# Each folder may use only those before it.
foreach(folder plc step5 line notation unit bench steps devices scenario reports logs library)
  add_subdirectory(${folder})
endforeach()
if(SI2EMU_PROGRAM)
  foreach(folder ports ports/guests live stress inspect cli)
    add_subdirectory(${folder})
  endforeach()
endif()
