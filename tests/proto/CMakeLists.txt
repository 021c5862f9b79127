radartrack_test(proto PRIVATE radartrack_proto)
