radartrack_test(client PRIVATE radartrack_client)
add_dependencies(client_test radartrack-server)
