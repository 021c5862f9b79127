# The page is an asset of both programs and depends on neither, so its header is
# "radartrack/scope/page.h", outside "radartrack/server".
configure_file(page.h ${RADARTRACK_INCLUDE_DIR}/radartrack/scope/page.h COPYONLY)

file(GLOB page_sources CONFIGURE_DEPENDS *.html *.css *.js)
add_custom_command(OUTPUT page.cc
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/page.cc
          -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS embed.cmake ${page_sources}
  VERBATIM)

radartrack_library(scope)
target_sources(radartrack_scope PRIVATE page.cc)
