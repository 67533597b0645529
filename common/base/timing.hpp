#pragma once

#include <algorithm>
#include <chrono>
#include <vector>

// For benchmarks.
namespace vkstages {

template <class Work>
double millisecondsOf(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

inline double medianOf(std::vector<double> samples) {
    std::sort(samples.begin(), samples.end());
    return samples.at(samples.size() / 2);
}

// Of `runs` calls of `sample`, after one that fills the caches and is not counted.
template <class Sample>
double medianOf(int runs, const Sample& sample) {
    sample();
    std::vector<double> samples(static_cast<std::size_t>(runs));
    for (double& one : samples)
        one = sample();
    return medianOf(std::move(samples));
}

template <class Work>
double medianMilliseconds(int runs, const Work& work) {
    return medianOf(runs, [&] { return millisecondsOf(work); });
}

} // namespace vkstages
