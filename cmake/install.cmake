# The headers, the library, beaconlab, and the files for find_package and pkg-config.
# The installed tree may be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/beacon)

install(TARGETS beacon EXPORT beacon INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/beacon TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)
if(TARGET beaconlab)
  install(TARGETS beaconlab)
endif()

install(EXPORT beacon NAMESPACE beacon:: FILE beaconConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(beaconConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/beaconConfigVersion.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH pc_includedir
  ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(pc_libs -lbeacon)
if(BEACON_LAB AND NOT MSVC)
  string(APPEND pc_libs " -lm")
endif()
configure_file(cmake/beacon.pc.in beacon.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/beacon.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
