vkstages_tests(fuzz fuzz_readers)
