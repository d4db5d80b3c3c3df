# Everything but main() is a library, which the tests and the fuzzers link too.
file(GLOB parts CONFIGURE_DEPENDS */*.c)
add_library(beaconlab_parts STATIC ${parts})
target_include_directories(beaconlab_parts PUBLIC .)
target_compile_definitions(beaconlab_parts PUBLIC _XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64)
target_link_libraries(beaconlab_parts PUBLIC beacon::beacon)
beacon_set_warnings(beaconlab_parts)

add_executable(beaconlab main.c)
target_link_libraries(beaconlab PRIVATE beaconlab_parts)
set_target_properties(beaconlab PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
beacon_set_warnings(beaconlab)
