# The child process that reads model files. Only it links the libraries that parse them.
vkstages_dependency(tinyobjloader libtinyobjloader-dev tinyobjloader/tinyobjloader v2.0.0rc13)
if(NOT TARGET tinyobjloader::tinyobjloader)
    add_library(tinyobjloader::tinyobjloader ALIAS tinyobjloader)
endif()
vkstages_dependency(assimp libassimp-dev assimp/assimp v5.4.3 BUILD_SHARED_LIBS=OFF ASSIMP_BUILD_TESTS=OFF ASSIMP_INSTALL=OFF
    ASSIMP_NO_EXPORT=ON ASSIMP_WARNINGS_AS_ERRORS=OFF ASSIMP_BUILD_ALL_IMPORTERS_BY_DEFAULT=OFF
    ASSIMP_BUILD_FBX_IMPORTER=ON ASSIMP_BUILD_GLTF_IMPORTER=ON)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(vkstages_reader ${sources})
target_link_libraries(vkstages_reader PRIVATE
    vkstages_import_core glm::glm assimp::assimp tinyobjloader::tinyobjloader Threads::Threads)
vkstages_compile_options(vkstages_reader)
if(NOT MSVC)
    # Every stage that shows a model waits for it, also in a debug build.
    target_compile_options(vkstages_reader PRIVATE $<$<CONFIG:Debug>:-O1>)
endif()
set_target_properties(vkstages_reader PROPERTIES
    OUTPUT_NAME vkstages-reader RUNTIME_OUTPUT_DIRECTORY $<1:${VKSTAGES_LIBRARY_DIR}>)
