foreach(way install fetch)
  add_test(NAME Package.${way}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/build_examples.sh ${way} ${PROJECT_BINARY_DIR})
  set_tests_properties(Package.${way} PROPERTIES LABELS package TIMEOUT 1200 COST 100)
endforeach()

# It is never built. It gives clang-tidy the examples' compile commands.
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/clients/cpp/examples/*.cc)
add_library(examples OBJECT EXCLUDE_FROM_ALL ${examples})
target_link_libraries(examples PRIVATE radartrack::client)
