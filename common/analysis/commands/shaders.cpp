#include "analysis/commands/shaders.hpp"

#include "base/error.hpp"

#include <mutex>

namespace vkstages::analysis {

Reflected reflectionOf(const std::shared_ptr<const Code>& code, std::string_view entryPoint,
                       VkShaderStageFlagBits stage) {

    struct Known {
        std::weak_ptr<const Code> code;
        Reflected reflected;
    };
    static std::mutex mutex;
    static std::map<std::tuple<const Code*, std::string, VkShaderStageFlagBits>, Known> known;

    const std::lock_guard lock(mutex);
    const std::tuple key{code.get(), std::string(entryPoint), stage};
    if (const auto found = known.find(key); found != known.end() && !found->second.code.expired())
        return found->second.reflected;
    std::erase_if(known, [](const auto& entry) { return entry.second.code.expired(); });
    Known& entry = known[key] = {code};
    try {
        entry.reflected.reflection =
            std::make_shared<shader::Reflection>(shader::reflect(*code, std::string(entryPoint), stage));
    } catch (const InputError& error) {
        entry.reflected.problem = error.what();
    }
    return entry.reflected;
}

const shader::Reflection* findShader(const Shaders& shaders, VkShaderStageFlagBits stage) {
    for (const auto& shader : shaders)
        if (shader->stage == stage) return shader.get();
    return nullptr;
}

} // namespace vkstages::analysis
