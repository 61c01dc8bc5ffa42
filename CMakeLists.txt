cmake_minimum_required(VERSION 3.25)
project(softcard VERSION 0.1.0 LANGUAGES CXX DESCRIPTION "A virtual smart card reader")

option(SOFTCARD_PROGRAM "Build the program and the reader, not only the libraries" ${PROJECT_IS_TOP_LEVEL})
option(SOFTCARD_TESTS "Build the tests" OFF)
option(SOFTCARD_SANITIZE "Build with ASan and UBSan, and build the fuzzer; needs Clang" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

include(GNUInstallDirs)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                    -Wno-missing-field-initializers)
if(SOFTCARD_SANITIZE)
  # pcscd has no sanitizer runtime, so what it loads is built without.
  set(sanitizers -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all)
  set(sanitizers "$<$<NOT:$<BOOL:$<TARGET_PROPERTY:LOADED_BY_PCSCD>>>:${sanitizers}>")
  add_compile_options("${sanitizers}")
  add_link_options("${sanitizers}")
endif()
include_directories(${PROJECT_SOURCE_DIR})

add_subdirectory(card-core)
add_subdirectory(profiles)
if(NOT SOFTCARD_PROGRAM)
  return()
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(PCSC REQUIRED IMPORTED_TARGET libpcsclite)

# Where the libraries that pcscd loads are found, below the prefix and below the build folder.
set(SOFTCARD_MODULE_DIR lib/softcard)
math(EXPR SOFTCARD_VERSION_NUMBER
  "${PROJECT_VERSION_MAJOR} << 24 | ${PROJECT_VERSION_MINOR} << 16 | ${PROJECT_VERSION_PATCH}")
if(APPLE)
  set(SOFTCARD_PLATFORM macos)
else()
  set(SOFTCARD_PLATFORM linux)
  add_link_options(LINKER:-z,relro,-z,now)
endif()

add_subdirectory(ifd-handler)
add_subdirectory(driver)
add_subdirectory(packaging)

if(SOFTCARD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
