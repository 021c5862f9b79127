radartrack_test(feeds PRIVATE radartrack_access radartrack_formats)
target_sources(feeds_test PRIVATE ../http/http_client.cc)
add_dependencies(feeds_test radartrack-server)
