find_package(fmt REQUIRED)
find_package(OpenSSL 3 REQUIRED COMPONENTS Crypto)
find_package(SQLite3 REQUIRED)

add_library(softcard_core STATIC
  apdu.cpp atr.cpp bytes.cpp file.cpp memory.cpp nvm.cpp secret_code.cpp tlv.cpp
  crypto/aka.cpp crypto/comp128.cpp crypto/des.cpp crypto/pem.cpp crypto/primitives.cpp crypto/public_key.cpp
  en726/chv.cpp en726/headers.cpp en726/selection.cpp
  image/database.cpp image/entries.cpp image/image.cpp image/image_file.cpp
  text/csv.cpp text/line_reader.cpp text/unicode.cpp text/values.cpp)
add_library(softcard::core ALIAS softcard_core)
target_include_directories(softcard_core PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(softcard_core PRIVATE fmt::fmt OpenSSL::Crypto SQLite::SQLite3)
target_compile_features(softcard_core PUBLIC cxx_std_20)
set_target_properties(softcard_core PROPERTIES EXPORT_NAME core)
if(APPLE)
  target_link_libraries(softcard_core PRIVATE iconv)
endif()
