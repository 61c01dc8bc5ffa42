# The configuration names the handler by its full path, which is known only when installing.
# It goes below share/: a file in pcscd's own folder whose library is gone stops pcscd altogether.
install(CODE "
  get_filename_component(prefix \"\${CMAKE_INSTALL_PREFIX}\" ABSOLUTE)
  set(SOFTCARD_HANDLER \"\${prefix}/${SOFTCARD_MODULE_DIR}/libifd-softcard.so\")
  configure_file(\"${CMAKE_CURRENT_SOURCE_DIR}/reader.conf.in\"
                 \"${CMAKE_CURRENT_BINARY_DIR}/reader.conf\" @ONLY)")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/reader.conf tmpfiles.conf
        DESTINATION ${CMAKE_INSTALL_DATADIR}/softcard)
