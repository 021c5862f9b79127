#include <gmock/gmock.h>
#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <fstream>
#include <sstream>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/tests/core/tracking/tracker_run.h"

namespace radartrack::test {
namespace {

struct StoredColumn {
  void serialize(auto& archive) { archive(name, bytes, children); }

  std::string name;
  std::string bytes;
  std::vector<StoredColumn> children;
};

// Lists each column as "record/field", where the record is named by the field that holds it.
void ListColumns(const StoredColumn& column, const std::string& record,
                 std::set<std::string>& names) {
  for (const StoredColumn& child : column.children) {
    if (child.name != "item") names.insert(record + "/" + child.name);
    ListColumns(child, child.name == "item" ? record : child.name, names);
  }
}

// A column is named after its member, so renaming that would silently lose what users have stored.
TEST(CheckpointNames, EveryReleasedColumnIsStillWritten) {
  std::set<std::string> written;
  for (const char* name : {"ghosts", "with-adsb", "people", "long-ships"}) {
    const Simulation simulation = Simulate(Shortened(name, name[0] == 'p' ? 10 : 200));
    SceneConfig config = SceneConfigFor(NamedScenario(name));
    config.zones = {{.name = "all", .polygon_m = {{-1e6, -1e6}, {1e6, -1e6}, {0, 1e6}}}};
    config.lines = {{.name = "axis", .points_m = {{0, -1e6}, {0, 1e6}}}};
    config.approach = {.distance_m = 1e5, .time_s = 10};
    TrackerRun run(config);
    for (const Plot& plot : simulation.plots) {
      run.tracker.Add(plot);
      if (&plot != &simulation.plots[2] && &plot != &simulation.plots.back()) continue;
      const std::string checkpoint = run.tracker.Checkpoint();
      std::istringstream body(checkpoint.substr(checkpoint.find('\n') + 1));
      StoredColumn root;
      cereal::PortableBinaryInputArchive{body}(root);
      ListColumns(root, "", written);
    }
  }
  std::ifstream file(RADARTRACK_FIXTURE_FOLDER "/checkpoint_names.txt");
  const std::set<std::string> released{std::istream_iterator<std::string>(file), {}};
  std::ostringstream differences;
  std::ranges::set_symmetric_difference(written, released,
                                        std::ostream_iterator<std::string>(differences, " "));
  EXPECT_EQ(differences.str(), "") << "List a new column, and keep the name of a listed one.";
}

}  // namespace
}  // namespace radartrack::test
