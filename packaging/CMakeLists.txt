include(GNUInstallDirs)

add_executable(linetap-reference main.cpp rule_reference.cpp command_reference.cpp)
target_link_libraries(linetap-reference PRIVATE linetap_cli)
target_compile_definitions(linetap-reference PRIVATE LINETAP_VERSION="${PROJECT_VERSION}")
set_target_properties(linetap-reference PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_custom_command(OUTPUT linetap.1 linetap.bash
  COMMAND linetap-reference man > linetap.1
  COMMAND linetap-reference completion > linetap.bash
  DEPENDS linetap-reference)
add_custom_target(command-reference ALL DEPENDS linetap.1 linetap.bash)

# The programs find the samples from where they are, so bin and share must stay side by side.
install(TARGETS linetap DESTINATION bin)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/samples DESTINATION share/linetap)
install(FILES ${PROJECT_SOURCE_DIR}/formats/linetap.proto DESTINATION share/linetap)
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/linetap.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/linetap.bash
  DESTINATION share/bash-completion/completions RENAME linetap)

if(LINETAP_GUI)
  install(TARGETS linetap-gui DESTINATION bin)
  install(FILES linetap.desktop DESTINATION share/applications)
  install(FILES linetap.svg DESTINATION share/icons/hicolor/scalable/apps)
  install(FILES linetap.xml DESTINATION share/mime/packages)
  add_custom_command(OUTPUT linetap-gui.1
    COMMAND linetap-gui --help > gui-help.txt
    COMMAND linetap-reference window-man < gui-help.txt > linetap-gui.1
    DEPENDS linetap-gui linetap-reference)
  add_custom_target(window-reference ALL DEPENDS linetap-gui.1)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/linetap-gui.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  # Qt loads these at run time, where dpkg-shlibdeps cannot see it.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, fonts-dejavu-core")
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The linetap project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "record/replay protocol analyzer for serial lines")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "It taps a half-duplex serial line, decodes it, checks its timing against the
makers' manuals, and replays it into a device.")
set(CPACK_DEBIAN_PACKAGE_SECTION comm)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_STRIP_FILES ON)
include(CPack)
