radartrack_library(test_support PUBLIC GTest::gmock fmt::fmt)
