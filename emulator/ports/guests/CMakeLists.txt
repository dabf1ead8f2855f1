si2emu_layer(guests
  SOURCES dosbox.cpp guest.cpp process.cpp scratch_folder.cpp wine.cpp
  USES ports)
