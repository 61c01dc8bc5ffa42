find_package(GTest REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

file(GLOB sources CONFIGURE_DEPENDS
  card-core/*.cpp clients/*.cpp driver/*.cpp ifd-handler/*.cpp packaging/*.cpp profiles/*.cpp support/*.cpp)
add_executable(softcard_tests ${sources})
target_link_libraries(softcard_tests PRIVATE
  softcard_driver GTest::gmock_main rapidcheck nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
target_compile_options(softcard_tests PRIVATE -O0 -U_FORTIFY_SOURCE)
target_compile_definitions(softcard_tests PRIVATE
  SOFTCARD_SOURCE_DIR="${PROJECT_SOURCE_DIR}" SOFTCARD_BUILD_DIR="${PROJECT_BINARY_DIR}")
add_dependencies(softcard_tests softcard man_page old_handler await_card)

add_executable(await_card tools/await_card.cpp)
target_link_libraries(await_card PRIVATE softcard_driver)

# What a pcscd that was not restarted after an upgrade still holds.
add_library(old_handler MODULE ${PROJECT_SOURCE_DIR}/ifd-handler/attributes.cpp)
target_link_libraries(old_handler PRIVATE softcard_handler_parts)
target_compile_definitions(old_handler PRIVATE SOFTCARD_VERSION_NUMBER=9)

# Built here too, so that it is held to the same warnings and checks.
add_library(library_example OBJECT ${PROJECT_SOURCE_DIR}/examples/library/sim_test.cpp)
target_link_libraries(library_example PRIVATE softcard::profiles GTest::gtest)

# Scenarios are found when the tests are listed, so a new one has to list them again.
file(GLOB_RECURSE scenarios CONFIGURE_DEPENDS scenarios/*)
set_target_properties(softcard_tests PROPERTIES LINK_DEPENDS "${scenarios}")
gtest_discover_tests(softcard_tests NO_PRETTY_VALUES DISCOVERY_TIMEOUT 60)
