cmake_minimum_required(VERSION 3.25)
project(inbox LANGUAGES CXX)

find_package(PkgConfig REQUIRED)
pkg_check_modules(PCSC REQUIRED IMPORTED_TARGET libpcsclite)
add_library(inbox inbox.cpp)
target_link_libraries(inbox PUBLIC PkgConfig::PCSC)

find_package(GTest REQUIRED)
find_package(softcard 0.1 REQUIRED)
add_executable(inbox_test inbox_test.cpp)
target_link_libraries(inbox_test PRIVATE inbox softcard::reader GTest::gtest_main)

enable_testing()
gtest_discover_tests(inbox_test)
