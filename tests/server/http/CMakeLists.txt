radartrack_test(http PRIVATE radartrack_http)
add_dependencies(http_test radartrack-server)
