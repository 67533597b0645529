# stb has no CMake project. Debian ships it compiled; elsewhere it is compiled here.
find_path(STB_INCLUDE_DIR stb_image.h PATH_SUFFIXES stb)
find_library(STB_LIBRARY stb)
if(NOT STB_INCLUDE_DIR)
    vkstages_fetch_source(stb libstb-dev nothings/stb 5736b15f7ea0ffb08dd38af21067c314d6a3aae9 STB_INCLUDE_DIR)
    set(STB_LIBRARY "")
endif()
if(NOT STB_LIBRARY)
    set(source ${CMAKE_CURRENT_BINARY_DIR}/generated/stb.c)
    file(CONFIGURE OUTPUT ${source} CONTENT [[
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <stb_image.h>
#include <stb_image_write.h>
]])
    add_library(vkstages_stb STATIC ${source})
    target_include_directories(vkstages_stb PRIVATE ${STB_INCLUDE_DIR})
    set(STB_LIBRARY vkstages_stb)
endif()

# What both sides of the pipe link: images, the protocol, and the side that asks.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(vkstages_import_core STATIC ${sources})
target_include_directories(vkstages_import_core PUBLIC ${PROJECT_SOURCE_DIR}/common)
target_include_directories(vkstages_import_core SYSTEM PRIVATE ${STB_INCLUDE_DIR})
target_link_libraries(vkstages_import_core PUBLIC vkstages::base vkstages::platform PRIVATE ${STB_LIBRARY})
vkstages_compile_options(vkstages_import_core)

add_subdirectory(reader)

# Whatever links this also has the reader and the default model built.
add_library(vkstages_import INTERFACE)
add_library(vkstages::import ALIAS vkstages_import)
target_link_libraries(vkstages_import INTERFACE vkstages_import_core)
add_dependencies(vkstages_import vkstages_reader)
