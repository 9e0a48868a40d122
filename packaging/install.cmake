include(GNUInstallDirs)

install(TARGETS interleave)
install(DIRECTORY docs/ DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/interleave/docs")
install(FILES README.md third_party/NOTICES.md DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/interleave")
install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/interleave" RENAME copyright)
if(NOT CMAKE_CROSSCOMPILING)
    # The program fills in the schema's lists of names.
    set(starter "${CMAKE_BINARY_DIR}/generated/starter")
    install(CODE "file(REMOVE_RECURSE [[${starter}]])
        execute_process(COMMAND [[$<TARGET_FILE:interleave>]] new --pack [[${starter}]] OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)")
    install(FILES "${starter}/level.schema.json" "${starter}/pack.schema.json"
            DESTINATION "${CMAKE_INSTALL_DATADIR}/interleave")
endif()
install(FILES packaging/interleave.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES packaging/interleave.bash DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" RENAME interleave)

# The licences of what is built into the program, as its packages state them.
set(built_in libcli11-dev libfmt-dev libutfcpp-dev nlohmann-json3-dev fonts-material-design-icons-iconfont)
if(INTERLEAVE_WINDOW)
    list(APPEND built_in libimgui-dev python3-glad fonts-inter fonts-jetbrains-mono)
    install(FILES assets/interleave.desktop DESTINATION "${CMAKE_INSTALL_DATADIR}/applications")
    install(FILES assets/interleave.svg DESTINATION "${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps")
endif()
foreach(package IN LISTS built_in)
    install(FILES "/usr/share/doc/${package}/copyright" OPTIONAL
            DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/interleave/licences" RENAME "${package}.txt")
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME interleave)
set(CPACK_PACKAGE_CONTACT "The Interleave developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "game about thread synchronisation, in which you are the scheduler")
set(CPACK_PACKAGE_DESCRIPTION "Step threads by hand to break a program, then repair it. A prover tries every\nschedule, and the same code runs on real threads for comparison.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION education)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What is loaded at run time, where dpkg-shlibdeps cannot see it.
set(loaded_later "")
if(INTERLEAVE_ZIP)
    # Its package has another name in each release.
    execute_process(COMMAND dpkg-query --search "${libzip_file}" OUTPUT_VARIABLE libzip_owner ERROR_QUIET)
    string(REGEX MATCH "^[^:]+" loaded_later "${libzip_owner}")
endif()
if(INTERLEAVE_WINDOW)
    # GLFW loads OpenGL; Wayland needs EGL.
    list(APPEND loaded_later libgl1 libegl1)
    # One of these says why, if the window cannot open.
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "zenity | kdialog | x11-utils | libnotify-bin")
endif()
list(JOIN loaded_later ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
include(CPack)
