vkstages_dependency(nlohmann_json nlohmann-json3-dev nlohmann/json v3.11.3)
vkstages_library(capture PUBLIC vkstages::base Vulkan::Headers PRIVATE nlohmann_json::nlohmann_json)

# The registry must be the one that the headers were made from, so it is looked for beside them.
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
find_file(VKSTAGES_VK_XML vk.xml HINTS ${Vulkan_INCLUDE_DIRS}/../share/vulkan/registry REQUIRED)

set(generated ${PROJECT_BINARY_DIR}/generated)
set(outputs ${generated}/capture/calls.hpp ${generated}/capture/schema_tables.cpp
            ${generated}/capture/names.hpp ${generated}/capture/typed_members.hpp
            ${generated}/layer/dispatch.hpp ${generated}/layer/hooks.inc)
add_custom_command(OUTPUT ${outputs}
    COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/cmake/generate_schema.py ${VKSTAGES_VK_XML} ${generated}
    DEPENDS ${PROJECT_SOURCE_DIR}/cmake/generate_schema.py ${PROJECT_SOURCE_DIR}/cmake/generate_typed.py
            ${PROJECT_SOURCE_DIR}/cmake/vk_registry.py ${VKSTAGES_VK_XML}
    COMMENT "Generating the schema of the Vulkan API" VERBATIM)
add_custom_target(vkstages_schema DEPENDS ${outputs})
add_dependencies(vkstages_generated vkstages_schema)
add_dependencies(vkstages_capture vkstages_schema)

target_sources(vkstages_capture PRIVATE ${generated}/capture/schema_tables.cpp)
set_source_files_properties(${generated}/capture/schema_tables.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(vkstages_capture PUBLIC ${generated})
