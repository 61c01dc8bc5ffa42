find_package(GTest REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL 3 REQUIRED COMPONENTS SSL)
find_package(rapidcheck REQUIRED)
find_package(SQLite3 REQUIRED)
include(GoogleTest)

add_compile_options(-O0 -U_FORTIFY_SOURCE)
add_compile_definitions(SOFTCARD_SOURCE_DIR="${PROJECT_SOURCE_DIR}" SOFTCARD_BUILD_DIR="${PROJECT_BINARY_DIR}"
  SOFTCARD_HANDLER="$<TARGET_FILE:softcard_handler>")

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
list(FILTER sources EXCLUDE REGEX "_(linux|macos)\\.cpp$")
list(APPEND sources support/pcscd_${SOFTCARD_PLATFORM}.cpp)
add_library(test_support STATIC ${sources})
softcard_compile_by_layer(test_support)
target_precompile_headers(test_support PRIVATE ${SOFTCARD_COMMON_HEADERS} <gmock/gmock.h>)
target_link_libraries(test_support PUBLIC softcard_driver softcard::reader GTest::gmock nlohmann_json::nlohmann_json ${SOFTCARD_SQLITE})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
if(APPLE)  # Every test in these needs a reader, and they use headers or calls that a Mac lacks.
  list(FILTER sources EXCLUDE REGEX "/(eap|pcscd|pin_pad|packaging|guides|python)_test\\.cpp$")
endif()
add_executable(softcard_tests ${sources})
softcard_compile_by_layer(softcard_tests)
target_precompile_headers(softcard_tests PRIVATE ${SOFTCARD_COMMON_HEADERS} <gmock/gmock.h>)
target_link_libraries(softcard_tests PRIVATE test_support GTest::gmock_main rapidcheck)
add_dependencies(softcard_tests softcard)

# Scenarios are found when the tests are listed, so a new one has to list them again.
file(GLOB_RECURSE scenarios CONFIGURE_DEPENDS scenarios/*)
set_target_properties(softcard_tests PROPERTIES LINK_DEPENDS "${scenarios}")
if(CMAKE_CROSSCOMPILING)  # The program cannot be run here to list its tests.
  set(discovery PRE_TEST)
else()
  set(discovery POST_BUILD)
endif()
gtest_discover_tests(softcard_tests NO_PRETTY_VALUES DISCOVERY_TIMEOUT 60 DISCOVERY_MODE ${discovery})

file(GLOB_RECURSE transcripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.transcript)
list(FILTER transcripts EXCLUDE REGEX "^limits/")  # These take long, so they belong to the soak.
foreach(transcript IN LISTS transcripts)
  cmake_path(REMOVE_EXTENSION transcript OUTPUT_VARIABLE name)
  add_test(NAME Transcript.${name}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tools/transcript.py ${PROJECT_BINARY_DIR} tests/${transcript}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(Transcript.${name} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()
add_test(NAME TranscriptRunner COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tools/transcript_test.py)

file(GLOB judges CONFIGURE_DEPENDS profiles/euicc/test_*.py)
foreach(judge IN LISTS judges)
  cmake_path(GET judge STEM name)
  add_test(NAME EsimJudge.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tools/pytest.sh ${PROJECT_BINARY_DIR} ${judge})
  if(NOT name STREQUAL "test_server")
    set_tests_properties(EsimJudge.${name} PROPERTIES LABELS needs_reader)
  endif()
endforeach()

# The other tests need a reader.
if(APPLE)
  return()
endif()

set(pytest ${CMAKE_CURRENT_SOURCE_DIR}/tools/pytest.sh ${PROJECT_BINARY_DIR})
set(page_tests ${CMAKE_CURRENT_SOURCE_DIR}/driver/web)
add_test(NAME Page.routes COMMAND ${pytest} ${page_tests}/test_routes.py)
foreach(view presenting working)
  foreach(browser chromium firefox)
    add_test(NAME Page.${view}.${browser} COMMAND ${pytest} ${page_tests}/test_${view}.py -k ${browser})
  endforeach()
endforeach()

add_dependencies(softcard_tests man_page old_handler await_card interrupt softcard_as_on_mac)

# The program with a Mac's reader service in place of pcscd's, so that Linux can try that logic.
add_executable(softcard_as_on_mac ../driver/main.cpp ../driver/system/pcsc_service_macos.cpp)
target_link_libraries(softcard_as_on_mac PRIVATE softcard_driver)
set_target_properties(softcard_as_on_mac PROPERTIES
  OUTPUT_NAME softcard RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/mac)

add_executable(await_card tools/await_card.cpp)
target_link_libraries(await_card PRIVATE softcard_driver)

add_library(interrupt MODULE tools/interrupt.cpp)
target_link_libraries(interrupt PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(interrupt PROPERTIES LOADED_BY_PCSCD ON)  # This leaves out the sanitizers.

# What a pcscd that was not restarted after an upgrade still holds.
add_library(old_handler MODULE ${PROJECT_SOURCE_DIR}/ifd-handler/attributes.cpp)
target_link_libraries(old_handler PRIVATE softcard_handler_parts)
target_compile_definitions(old_handler PRIVATE SOFTCARD_VERSION_NUMBER=9)
set_target_properties(old_handler PROPERTIES LOADED_BY_PCSCD ON)

set(inbox ${PROJECT_SOURCE_DIR}/examples/inbox/cpp)
add_executable(inbox_test ${inbox}/inbox.cpp ${inbox}/inbox_test.cpp)
target_link_libraries(inbox_test PRIVATE softcard::reader PkgConfig::PCSC GTest::gtest_main)
gtest_discover_tests(inbox_test DISCOVERY_TIMEOUT 60)

# These two are built in any case, so that they are held to the same warnings and checks.
add_library(library_example OBJECT ${PROJECT_SOURCE_DIR}/examples/library/sim_test.cpp)
target_link_libraries(library_example PRIVATE softcard::profiles GTest::gtest)
file(GLOB sources CONFIGURE_DEPENDS fuzz/*.cpp)
add_library(fuzz_targets OBJECT ${sources})
softcard_compile_by_layer(fuzz_targets)
target_link_libraries(fuzz_targets PUBLIC test_support)

if(SOFTCARD_SANITIZE)
  # The handler's own objects have no sanitizers. With all of wire/ here, none of them is linked.
  file(GLOB wire_sources ${PROJECT_SOURCE_DIR}/ifd-handler/wire/*.cpp)
  add_executable(softcard_fuzzer ../ifd-handler/card_link.cpp ../ifd-handler/pin_entry.cpp ${wire_sources})
  # The linker keeps the first copy of each template, so the optimized ones must come first.
  target_compile_options(fuzz_targets PRIVATE -O1)
  # libFuzzer refuses even to replay unless some code counts its edges.
  target_compile_options(softcard_fuzzer PRIVATE -O1 -fsanitize=fuzzer-no-link)
  target_link_libraries(softcard_fuzzer PRIVATE softcard_driver softcard_profiles softcard_core fuzz_targets -fsanitize=fuzzer)
  foreach(target gsm uicc geomem cardos custom euicc bound package smdp wire vpcd image description csv workbook contacts script
      capture import recording copy export control page served words keylist keys system pinpad modem ota)
    add_test(NAME Fuzz.${target} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/run.sh $<TARGET_FILE:softcard_fuzzer> ${target} 0)
  endforeach()
else()
  add_library(baseline_handler MODULE bench/baseline_handler.cpp)
  target_include_directories(baseline_handler SYSTEM PRIVATE ${PCSC_INCLUDE_DIRS})
  target_link_libraries(baseline_handler PRIVATE softcard_wire)
  add_executable(softcard_bench bench/main.cpp bench/commands.cpp bench/crowds.cpp bench/esim.cpp
    bench/files.cpp bench/floors.cpp bench/https.cpp bench/waits.cpp)
  softcard_compile_by_layer(softcard_bench)
  target_link_libraries(softcard_bench PRIVATE test_support OpenSSL::SSL)
  add_dependencies(softcard_bench softcard baseline_handler)
  foreach(target baseline_handler softcard_bench)
    target_compile_options(${target} PRIVATE -O2)
  endforeach()
endif()
