# Defines the target beacon_cmocka, from the system's cmocka or else a copy in the build folder.
set(cmocka_copy ${PROJECT_BINARY_DIR}/cmocka)

macro(beacon_find_cmocka)
  find_path(CMOCKA_INCLUDE_DIR cmocka.h PATHS ${cmocka_copy}/usr/include)
  find_library(CMOCKA_LIBRARY cmocka PATHS ${cmocka_copy}/usr/lib/${CMAKE_LIBRARY_ARCHITECTURE})
endmacro()

beacon_find_cmocka()
if(NOT CMOCKA_INCLUDE_DIR OR NOT CMOCKA_LIBRARY)
  message(STATUS "cmocka is not installed; unpacking a copy in ${cmocka_copy}")
  execute_process(COMMAND sh ${CMAKE_CURRENT_LIST_DIR}/get-cmocka.sh ${cmocka_copy})
  beacon_find_cmocka()
endif()
if(NOT CMOCKA_INCLUDE_DIR OR NOT CMOCKA_LIBRARY)
  message(FATAL_ERROR "The tests need cmocka, and apt could not supply it. Install it and retry.")
endif()

add_library(beacon_cmocka INTERFACE)
target_include_directories(beacon_cmocka SYSTEM INTERFACE ${CMOCKA_INCLUDE_DIR})
target_link_libraries(beacon_cmocka INTERFACE ${CMOCKA_LIBRARY})
