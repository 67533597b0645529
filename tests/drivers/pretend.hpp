#pragma once

#include "layer/control.hpp"
#include "support/program.hpp"

#include <functional>

namespace vkstages::test {

// Puts the test layer below validation, for instances made from now on and for programs that are started.
// As it ends, it fails the test where anything was leaked.
class Pretend {
public:
    explicit Pretend(const std::string& traits = {});
    ~Pretend();
    Pretend(const Pretend&) = delete;
    Pretend& operator=(const Pretend&) = delete;
};

inline constexpr const char* plainDiscreteGpu = "discrete few-features no-d24";

// Arms the fault at its first call, its second and so on, for as long as `attempt` gets that far. `attempt`
// returns driver::disarm(). Only about one call in `sparseness` is tried, unless VKSTAGES_TEST_EVERY_FAULT is
// set. Returns how many faults there were.
int sweep(driver::Fault fault, unsigned sparseness, const std::function<std::string()>& attempt);

} // namespace vkstages::test
