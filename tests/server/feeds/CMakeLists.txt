radartrack_test(feeds PRIVATE radartrack_formats)
add_dependencies(feeds_test radartrack-server)
