find_package(GTest REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

file(GLOB sources CONFIGURE_DEPENDS
  card-core/*.cpp clients/*.cpp driver/*.cpp ifd-handler/*.cpp profiles/*.cpp support/*.cpp)
add_executable(softcard_tests ${sources})
target_link_libraries(softcard_tests PRIVATE
  softcard_driver GTest::gmock_main rapidcheck nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
target_compile_options(softcard_tests PRIVATE -O0)
target_compile_definitions(softcard_tests PRIVATE
  SOFTCARD_SOURCE_DIR="${PROJECT_SOURCE_DIR}" SOFTCARD_BUILD_DIR="${PROJECT_BINARY_DIR}")
add_dependencies(softcard_tests softcard)

# Scenarios are found when the tests are listed, so a new one has to list them again.
file(GLOB_RECURSE scenarios CONFIGURE_DEPENDS scenarios/*)
set_target_properties(softcard_tests PROPERTIES LINK_DEPENDS "${scenarios}")
gtest_discover_tests(softcard_tests NO_PRETTY_VALUES DISCOVERY_TIMEOUT 60)
