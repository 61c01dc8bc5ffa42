# A project that holds a SIM in its own tests. With -DSOFTCARD_GIT=URL it fetches softcard;
# without, it uses an installed one.
cmake_minimum_required(VERSION 3.25)
project(sim_tests LANGUAGES CXX)

if(SOFTCARD_GIT)
  include(FetchContent)
  FetchContent_Declare(softcard GIT_REPOSITORY ${SOFTCARD_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(softcard)
else()
  find_package(softcard 0.1 REQUIRED)
endif()

find_package(GTest REQUIRED)
add_executable(sim_test sim_test.cpp)
target_link_libraries(sim_test PRIVATE softcard::profiles GTest::gtest_main)
