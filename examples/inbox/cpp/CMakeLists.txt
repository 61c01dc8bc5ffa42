cmake_minimum_required(VERSION 3.25)
project(inbox LANGUAGES CXX)

add_library(inbox inbox.cpp)
if(APPLE)
  target_link_libraries(inbox PUBLIC "-framework PCSC")
else()
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(PCSC REQUIRED IMPORTED_TARGET libpcsclite)
  target_link_libraries(inbox PUBLIC PkgConfig::PCSC)
endif()

find_package(GTest REQUIRED)
find_package(softcard 0.1 REQUIRED)
add_executable(inbox_test inbox_test.cpp)
target_link_libraries(inbox_test PRIVATE inbox softcard::reader GTest::gtest_main)

enable_testing()
gtest_discover_tests(inbox_test)
