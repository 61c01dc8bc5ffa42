include(CMakePackageConfigHelpers)
set(data_dir ${CMAKE_INSTALL_DATADIR}/softcard)

# Installs a file whose @PREFIX@ is known only when installing.
function(install_with_prefix source destination)
  get_filename_component(name ${source} NAME_WLE)
  install(CODE "
    get_filename_component(PREFIX \"\${CMAKE_INSTALL_PREFIX}\" ABSOLUTE)
    set(BIN_DIR ${CMAKE_INSTALL_BINDIR})
    set(MODULE_DIR ${SOFTCARD_MODULE_DIR})
    configure_file(\"${CMAKE_CURRENT_SOURCE_DIR}/${source}\"
                   \"\$ENV{DESTDIR}\${PREFIX}/${destination}/${name}\" @ONLY)
    list(APPEND CMAKE_INSTALL_MANIFEST_FILES \"\${PREFIX}/${destination}/${name}\")")
endfunction()

if(APPLE)
  install(PROGRAMS macos/install-reader.sh macos/uninstall-reader.sh DESTINATION ${data_dir})
  install(FILES macos/choose-device.sh macos/usb-devices.awk DESTINATION ${data_dir})
else()
  # Below share/: a file in pcscd's own folder whose library is gone stops pcscd altogether.
  install_with_prefix(reader.conf.in ${data_dir})
  install_with_prefix(softcard@.service.in lib/systemd/user)
  install(FILES tmpfiles.conf DESTINATION lib/tmpfiles.d RENAME softcard.conf)
endif()

# The program has the templates built in. These copies are for people to read.
file(GLOB templates CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/profiles/*/templates/*.yaml)
install(FILES ${templates} DESTINATION ${data_dir}/templates)
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/CONTRIBUTING.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples TYPE DOC USE_SOURCE_PERMISSIONS
  PATTERN __pycache__ EXCLUDE PATTERN .* EXCLUDE)
install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME softcard)
install(FILES completion.zsh DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions RENAME _softcard)

# The program writes its own man page, which one for another machine cannot.
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT softcard.1 COMMAND softcard help-man > softcard.1 DEPENDS softcard)
  add_custom_target(man_page ALL DEPENDS softcard.1)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/softcard.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/softcard)
install(TARGETS softcard_core softcard_profiles softcard_wire softcard_reader EXPORT softcard-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/card-core/include/ ${PROJECT_SOURCE_DIR}/profiles/catalog/include/
  ${PROJECT_SOURCE_DIR}/driver/library/include/ TYPE INCLUDE)
install(EXPORT softcard-targets NAMESPACE softcard:: DESTINATION ${package_dir})
write_basic_package_version_file(softcard-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES softcard-config.cmake softcard-text-libraries.cmake
  ${CMAKE_CURRENT_BINARY_DIR}/softcard-config-version.cmake DESTINATION ${package_dir})
