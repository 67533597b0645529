add_library(test_weston_seat MODULE seat/seat.cpp)
vkstages_compile_options(test_weston_seat)

vkstages_tests(soak vkstages::host vkstages::ui)
target_compile_definitions(test_soak PRIVATE GLFW_INCLUDE_NONE SEAT_MODULE="$<TARGET_FILE:test_weston_seat>")
add_dependencies(test_soak vkstages stage_flat test_plugins test_weston_seat)
