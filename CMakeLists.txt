cmake_minimum_required(VERSION 3.25)
project(softcard VERSION 0.3.0 LANGUAGES CXX DESCRIPTION "A virtual smart card reader")

option(SOFTCARD_PROGRAM "Build the program and the reader, not only the libraries" ${PROJECT_IS_TOP_LEVEL})
option(SOFTCARD_TESTS "Build the tests" OFF)
option(SOFTCARD_SANITIZE "Build with ASan and UBSan, and build the fuzzer; needs Clang" OFF)
option(SOFTCARD_BY_LAYER "Compile the files of each layer as one, with precompiled headers" ON)
option(SOFTCARD_FAMILIES_AS_ONE "Also compile each side of all families as one, for a quicker clean build" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

include(GNUInstallDirs)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                    -Wno-missing-field-initializers)
# GCC 14 takes the inside of an empty std::optional for a value that is read.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
if(SOFTCARD_SANITIZE STREQUAL "thread")
  set(sanitizers -fsanitize=thread)
elseif(SOFTCARD_SANITIZE STREQUAL "coverage")
  set(sanitizers -fprofile-instr-generate -fcoverage-mapping)
elseif(SOFTCARD_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  if(SOFTCARD_SANITIZE STREQUAL "fuzzer")
    list(APPEND sanitizers -fsanitize=fuzzer-no-link)
  endif()
endif()
if(SOFTCARD_SANITIZE)
  # pcscd has no sanitizer runtime, so what it loads is built without.
  set(sanitizers "$<$<NOT:$<BOOL:$<TARGET_PROPERTY:LOADED_BY_PCSCD>>>:${sanitizers}>")
  add_compile_options("${sanitizers}")
  add_link_options("${sanitizers}")
endif()

# Includes count from the top. tests/lint/layers.py says which folder may use which.
include_directories(${PROJECT_SOURCE_DIR})

if(NOT SOFTCARD_BY_LAYER)
  set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
endif()
set(SOFTCARD_COMMON_HEADERS
  <algorithm> <array> <chrono> <deque> <filesystem> <fstream> <functional> <list> <map> <memory>
  <mutex> <optional> <set> <span> <sstream> <string> <thread> <variant> <vector> <fmt/format.h>)

# Most of a small file's time goes into library headers and their templates, which a layer shares.
function(softcard_compile_by_layer target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SOFTCARD_BY_LAYER} UNITY_BUILD_MODE GROUP)
  # GCC takes an included source file for a header, and Clang finds shadows from one in the next.
  if(SOFTCARD_BY_LAYER)
    target_compile_options(${target} PRIVATE $<IF:$<CXX_COMPILER_ID:GNU>,-Wno-subobject-linkage,-Wno-shadow>)
  endif()
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE relative)
    string(REGEX MATCH "^((driver|tests)/[^/]+|profiles/[^/]+(/card/|/host/)?|[^/]+)" layer ${relative})
    # These are too small to be worth a reading of GoogleTest's headers each.
    string(REGEX REPLACE "^tests/(lint|macos|packaging|releases)$" "tests/clients" layer ${layer})
    if(SOFTCARD_FAMILIES_AS_ONE)  # Each family has a namespace of its own, so no names clash.
      string(REGEX REPLACE "^profiles/(applications|cardos|custom|geomem|gsm|uicc)/" "profiles/families/" layer ${layer})
    endif()
    string(MAKE_C_IDENTIFIER ${layer} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# Writes text files into `output` as C++ initializers: {"name", "content"}, one for each file.
function(softcard_embed output)
  set(initializers "")
  foreach(path IN LISTS ARGN)
    file(READ ${path} content)
    get_filename_component(name ${path} NAME_WLE)
    string(APPEND initializers "{\"${name}\", R\"embedded(${content})embedded\"},\n")
  endforeach()
  file(WRITE ${output}.new "${initializers}")
  file(COPY_FILE ${output}.new ${output} ONLY_IF_DIFFERENT)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
endfunction()

# Newer releases of CMake have renamed this target, and warn of the old name.
set(SOFTCARD_SQLITE $<IF:$<TARGET_EXISTS:SQLite3::SQLite3>,SQLite3::SQLite3,SQLite::SQLite3>)

add_subdirectory(card-core)
add_subdirectory(profiles)
if(NOT SOFTCARD_PROGRAM)
  return()
endif()

find_package(Threads REQUIRED)

# Where the libraries that pcscd loads are found, below the prefix and below the build folder.
set(SOFTCARD_MODULE_DIR lib/softcard)
math(EXPR SOFTCARD_VERSION_NUMBER
  "${PROJECT_VERSION_MAJOR} << 24 | ${PROJECT_VERSION_MINOR} << 16 | ${PROJECT_VERSION_PATCH}")
if(APPLE)
  set(SOFTCARD_PLATFORM macos)
else()
  set(SOFTCARD_PLATFORM linux)
  add_link_options(LINKER:-z,relro,-z,now)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(PCSC REQUIRED IMPORTED_TARGET libpcsclite)
endif()

add_subdirectory(ifd-handler)

# Under ASan, optimizing takes more than half of the compiler's time, and the driver mostly waits.
# Only a fuzzer needs its speed.
if(SOFTCARD_SANITIZE AND NOT SOFTCARD_SANITIZE STREQUAL "fuzzer")
  add_compile_options(-O0)
endif()
add_subdirectory(driver)
add_subdirectory(packaging)

if(SOFTCARD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
