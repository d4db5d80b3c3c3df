# Somebody else's project, which run.sh copies out of the checkout. It takes libbeacon from
# FOLDER, from GIT_URL, or else as an installed package.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES C CXX)
enable_testing()

if(FOLDER)
  add_subdirectory(${FOLDER} beacon)
elseif(GIT_URL)
  include(FetchContent)
  FetchContent_Declare(beacon GIT_REPOSITORY ${GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(beacon)
else()
  find_package(beacon 0.1 REQUIRED)
endif()

add_executable(from_c consumer.c)
add_executable(from_cpp consumer.cpp)
target_link_libraries(from_c PRIVATE beacon::beacon)
target_link_libraries(from_cpp PRIVATE beacon::beacon)
if(NOT DEFINED BEACON_LAB OR BEACON_LAB)
  add_executable(first first.c)
  target_link_libraries(first PRIVATE beacon::beacon)
endif()
