# The fallback for a library that is not installed: a pinned release, downloaded into the build folder.

include(FetchContent)
set(VKSTAGES_DOWNLOAD_SITE https://github.com CACHE STRING "Has OWNER/REPOSITORY/archive/TAG.tar.gz for missing libraries")

# vkstages_declare_download(NAME debian-package owner/repository TAG [FetchContent_Declare's options...])
# It downloads by itself, since FetchContent retries for minutes and then does not say what to do.
function(vkstages_declare_download name package repository tag)
    set(url ${VKSTAGES_DOWNLOAD_SITE}/${repository}/archive/${tag}.tar.gz)
    set(archive ${CMAKE_BINARY_DIR}/_deps/${name}-${tag}.tar.gz)
    string(TOUPPER ${name} upper)
    if(NOT EXISTS ${archive} AND NOT FETCHCONTENT_SOURCE_DIR_${upper})
        message(STATUS "${name} is not installed: fetching ${repository} ${tag}")
        # A large archive may take long, so only this first question has a limit that also covers connecting.
        file(DOWNLOAD ${VKSTAGES_DOWNLOAD_SITE}/robots.txt TIMEOUT 10 STATUS status)
        if(NOT status MATCHES "^28;") # curl's time-out
            file(DOWNLOAD ${url} ${archive}.part INACTIVITY_TIMEOUT 20 TLS_VERIFY ON STATUS status)
        endif()
        list(POP_FRONT status code)
        if(NOT code EQUAL 0)
            file(REMOVE ${archive}.part)
            message(FATAL_ERROR "${name} is not installed, and ${url} could not be downloaded: ${status}\n"
                "Install it, and configure again. On Debian and Ubuntu:\n  sudo apt install ${package}\n")
        endif()
        file(RENAME ${archive}.part ${archive})
    endif()
    FetchContent_Declare(${name} URL ${archive} ${ARGN})
endfunction()

# vkstages_dependency(PACKAGE debian-package owner/repository TAG [SETTING=VALUE...])
# The settings apply to a fetched copy.
function(vkstages_dependency name package repository tag)
    set(CMAKE_FIND_PACKAGE_TARGETS_GLOBAL ON)
    find_package(${name} CONFIG QUIET)
    if(${name}_FOUND)
        return()
    endif()
    set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)
    set(CMAKE_POLICY_VERSION_MINIMUM 3.5) # CMake 4 refuses a project that asks for less
    foreach(setting IN LISTS ARGN)
        string(REPLACE "=" ";" setting ${setting})
        set(${setting})
    endforeach()
    vkstages_declare_download(${name} ${package} ${repository} ${tag})
    FetchContent_MakeAvailable(${name})
endfunction()

# For a library with no CMake project: sets `out` to the folder of its fetched source.
function(vkstages_fetch_source name package repository tag out)
    vkstages_declare_download(${name} ${package} ${repository} ${tag} SOURCE_SUBDIR none)
    FetchContent_MakeAvailable(${name})
    set(${out} ${${name}_SOURCE_DIR} PARENT_SCOPE)
endfunction()
