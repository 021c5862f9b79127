// scene.toml. What is accepted must be valid, and must read back from the text that it makes.

#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/tests/fuzz/harness.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace radartrack;
  SceneConfig config;
  try {
    config = ParseSceneToml(fuzz::Text(data, size));
  } catch (const FormatError&) {
    return 0;
  }
  fuzz::Require(!Validate(config), "an accepted configuration is valid");
  fuzz::Require(ParseSceneToml(FormatSceneToml(config)) == config, "a configuration reads back");
  return 0;
}
