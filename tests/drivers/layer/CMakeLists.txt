# The loader loads this library as a layer, and the tests link to it: both get the same copy.
add_library(test_driver_layer SHARED disguise.cpp entry.cpp faults.cpp memory.cpp)
target_include_directories(test_driver_layer PRIVATE $<TARGET_PROPERTY:vkstages::stage,INTERFACE_INCLUDE_DIRECTORIES>)
target_compile_definitions(test_driver_layer PRIVATE VK_ENABLE_BETA_EXTENSIONS)
vkstages_compile_options(test_driver_layer)

set(data_folder ${PROJECT_BINARY_DIR}/test-driver)
target_compile_definitions(test_driver_layer INTERFACE TEST_DRIVER_DATA_FOLDER="${data_folder}")
file(GENERATE OUTPUT ${data_folder}/vulkan/explicit_layer.d/test_driver.json CONTENT "{
  \"file_format_version\": \"1.1.2\",
  \"layer\": {
    \"name\": \"VK_LAYER_VKSTAGES_test_driver\",
    \"type\": \"GLOBAL\",
    \"library_path\": \"$<TARGET_FILE:test_driver_layer>\",
    \"api_version\": \"${Vulkan_VERSION}\",
    \"implementation_version\": \"1\",
    \"description\": \"Disguises the driver and makes it fail, for the tests of vkstages\"
  }
}
")
