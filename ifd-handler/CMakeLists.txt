# What both ends of a slot's socket share.
add_library(softcard_wire STATIC wire/bundle.cpp wire/reader_config.cpp wire/sockets.cpp wire/wire.cpp)
softcard_compile_by_layer(softcard_wire)

add_library(softcard_handler_parts OBJECT
  card_finder.cpp card_link.cpp entry_points.cpp features.cpp log.cpp own_config.cpp pin_entry.cpp pin_pad.cpp
  slot.cpp socket_watch_${SOFTCARD_PLATFORM}.cpp)
softcard_compile_by_layer(softcard_handler_parts)
target_include_directories(softcard_handler_parts SYSTEM PUBLIC ${PCSC_INCLUDE_DIRS})
target_link_libraries(softcard_handler_parts PUBLIC softcard_wire Threads::Threads ${CMAKE_DL_LIBS})

add_library(softcard_handler MODULE attributes.cpp)
target_link_libraries(softcard_handler PRIVATE softcard_handler_parts)
target_compile_definitions(softcard_handler PRIVATE SOFTCARD_VERSION_NUMBER=${SOFTCARD_VERSION_NUMBER})
set_target_properties(softcard_handler PROPERTIES
  OUTPUT_NAME ifd-softcard
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${SOFTCARD_MODULE_DIR})
install(TARGETS softcard_handler LIBRARY DESTINATION ${SOFTCARD_MODULE_DIR})

set_target_properties(softcard_wire softcard_handler_parts softcard_handler PROPERTIES LOADED_BY_PCSCD ON)

if(APPLE)
  target_link_options(softcard_handler PRIVATE "LINKER:-exported_symbol,_IFDH*")
  set_target_properties(softcard_handler PROPERTIES
    BUNDLE TRUE
    MACOSX_BUNDLE_INFO_PLIST ${PROJECT_SOURCE_DIR}/packaging/macos/Info.plist.in)
else()
  # nodelete: pcscd may unload a driver while one of its threads is still inside.
  target_link_options(softcard_handler PRIVATE
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map LINKER:-z,nodelete LINKER:-z,defs)
endif()
