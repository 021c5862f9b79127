find_package(CLI11 REQUIRED)

add_executable(radartrack-server)
radartrack_folder(radartrack-server PRIVATE radartrack_formats CLI11::CLI11 fmt::fmt)
target_compile_definitions(radartrack-server PRIVATE RADARTRACK_VERSION="${PROJECT_VERSION}")

file(GLOB parts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
list(TRANSFORM parts REPLACE "/.*" "")
foreach(part ${parts})
  add_subdirectory(${part})
  target_link_libraries(radartrack-server PRIVATE $<TARGET_NAME_IF_EXISTS:radartrack_${part}>)
endforeach()
