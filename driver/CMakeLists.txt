find_package(Boost 1.74 CONFIG REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL 3 REQUIRED COMPONENTS SSL)
find_package(pugixml REQUIRED)
# Debian's CMake package for libzip names programs that are not installed with it.
find_library(SOFTCARD_zip_LIBRARY zip REQUIRED)
find_path(SOFTCARD_zip_HEADERS zip.h REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER sources EXCLUDE REGEX "(main|shim)\\.cpp$|^library/")
if(APPLE)
  list(FILTER sources EXCLUDE REGEX "_linux\\.cpp$|^pcsc/private/")
  set(pcsc_library "-framework PCSC")
else()
  list(FILTER sources EXCLUDE REGEX "_macos\\.cpp$")
  set(pcsc_library PkgConfig::PCSC)
endif()

file(GLOB assets CONFIGURE_DEPENDS web/assets/*.html web/assets/*.css web/assets/*.js)
softcard_embed(${CMAKE_CURRENT_BINARY_DIR}/web_assets.inc ${assets})

add_library(softcard_driver STATIC ${sources})
softcard_compile_by_layer(softcard_driver)
# As an object of its own, it gives way to the Mac's in a program of the tests.
set_source_files_properties(system/pcsc_service_linux.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_precompile_headers(softcard_driver PRIVATE ${SOFTCARD_COMMON_HEADERS})
target_include_directories(softcard_driver PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(softcard_driver
  PUBLIC softcard::profiles softcard_wire ${pcsc_library} Threads::Threads fmt::fmt ${CMAKE_DL_LIBS}
  PRIVATE edit CLI11::CLI11 Boost::headers nlohmann_json::nlohmann_json OpenSSL::SSL pugixml::pugixml
    ${SOFTCARD_zip_LIBRARY} ZLIB::ZLIB)
target_include_directories(softcard_driver SYSTEM PRIVATE ${SOFTCARD_zip_HEADERS})
file(RELATIVE_PATH prefix_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_PREFIX})
target_compile_definitions(softcard_driver PRIVATE
  BOOST_ASIO_HAS_STD_INVOKE_RESULT  # Boost 1.74 does not see that libc++ has it.
  SOFTCARD_MODULE_DIR="${SOFTCARD_MODULE_DIR}"
  SOFTCARD_PREFIX_FROM_PROGRAM="${prefix_from_program}"
  SOFTCARD_VERSION="${PROJECT_VERSION}"
  SOFTCARD_VERSION_NUMBER=${SOFTCARD_VERSION_NUMBER})

add_executable(softcard main.cpp)
target_link_libraries(softcard PRIVATE softcard_driver)
target_compile_definitions(softcard PRIVATE $<$<BOOL:${SOFTCARD_SANITIZE}>:SOFTCARD_SANITIZE>)
set_target_properties(softcard PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(softcard softcard_handler)
install(TARGETS softcard)

# <softcard/reader.hpp>, which starts the program and talks to it.
add_library(softcard_reader STATIC library/private_run.cpp library/reader.cpp library/requests.cpp
  library/results.cpp library/served_function.cpp library/served_functions.cpp)
softcard_compile_by_layer(softcard_reader)
add_library(softcard::reader ALIAS softcard_reader)
target_include_directories(softcard_reader PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/library/include>)
target_compile_definitions(softcard_reader INTERFACE
  $<BUILD_INTERFACE:SOFTCARD_PROGRAM="$<TARGET_FILE:softcard>">
  $<INSTALL_INTERFACE:SOFTCARD_PROGRAM="$<INSTALL_PREFIX>/${CMAKE_INSTALL_BINDIR}/softcard">)
target_link_libraries(softcard_reader PUBLIC softcard::core
  PRIVATE softcard_wire Threads::Threads ${CMAKE_DL_LIBS} $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
set_target_properties(softcard_reader PROPERTIES EXPORT_NAME reader)
add_dependencies(softcard_reader softcard)

if(NOT APPLE)
  add_library(softcard_shim MODULE
    pcsc/private/shim.cpp pcsc/private/connections_shim.cpp pcsc/private/usb_shim.cpp)
  target_link_libraries(softcard_shim PRIVATE ${CMAKE_DL_LIBS} Threads::Threads)
  set_target_properties(softcard_shim PROPERTIES
    OUTPUT_NAME private-pcscd
    LOADED_BY_PCSCD ON
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${SOFTCARD_MODULE_DIR})
  add_dependencies(softcard softcard_shim)
  install(TARGETS softcard_shim LIBRARY DESTINATION ${SOFTCARD_MODULE_DIR})
endif()
