find_package(Boost REQUIRED COMPONENTS iostreams)
find_package(nlohmann_json REQUIRED)

radartrack_test(formats SUBFOLDERS asterix framing scope
  PRIVATE radartrack_formats Boost::iostreams nlohmann_json::nlohmann_json)
