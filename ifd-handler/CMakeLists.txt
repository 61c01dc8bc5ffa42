# What both ends of a slot's socket share.
add_library(softcard_wire STATIC reader_config.cpp unix_socket.cpp wire.cpp)

add_library(softcard_handler MODULE
  attributes.cpp card_finder.cpp card_link.cpp entry_points.cpp log.cpp slot.cpp socket_watch.cpp)
target_include_directories(softcard_handler SYSTEM PRIVATE ${PCSC_INCLUDE_DIRS})
target_link_libraries(softcard_handler PRIVATE softcard_wire Threads::Threads ${CMAKE_DL_LIBS})
target_compile_definitions(softcard_handler PRIVATE
  SOFTCARD_VERSION_MAJOR=${PROJECT_VERSION_MAJOR}
  SOFTCARD_VERSION_MINOR=${PROJECT_VERSION_MINOR}
  SOFTCARD_VERSION_PATCH=${PROJECT_VERSION_PATCH})
# nodelete: pcscd may unload a driver while one of its threads is still inside.
target_link_options(softcard_handler PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map LINKER:-z,nodelete LINKER:-z,defs)
set_target_properties(softcard_handler PROPERTIES
  OUTPUT_NAME ifd-softcard
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${SOFTCARD_MODULE_DIR})
install(TARGETS softcard_handler LIBRARY DESTINATION ${SOFTCARD_MODULE_DIR})
