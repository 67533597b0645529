vkstages_tests(window vkstages::host vkstages::ui)
add_dependencies(test_window vkstages test_plugins)
