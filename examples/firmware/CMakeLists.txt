# A project of its own, as a vendor's would be. `make firmware` builds and runs it.
cmake_minimum_required(VERSION 3.21)
set(CMAKE_TOOLCHAIN_FILE ${CMAKE_CURRENT_SOURCE_DIR}/cortex-m0.cmake CACHE FILEPATH "Toolchain")
set(CMAKE_BUILD_TYPE MinSizeRel CACHE STRING "Build type")
project(firmware LANGUAGES C ASM)

set(BEACON_LAB OFF)
add_subdirectory(../.. beacon)

add_executable(firmware.elf
  main.c clock.c gnss.c radio.c storage.c factory.c startup.c memory.c
  emulator/world.c emulator/air.c emulator/semihost.S)
target_compile_options(firmware.elf PRIVATE -Wall -Wextra -Wconversion)
target_link_options(firmware.elf PRIVATE -T ${CMAKE_CURRENT_SOURCE_DIR}/nrf51.ld)
target_link_libraries(firmware.elf PRIVATE beacon::beacon gcc)
set_target_properties(firmware.elf PROPERTIES LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/nrf51.ld)
