#include "analysis/commands/shaders.hpp"

#include "base/error.hpp"

#include <mutex>

namespace vkstages::analysis {

std::shared_ptr<const shader::Reflection>
reflectionOf(const std::shared_ptr<const std::vector<std::uint32_t>>& code, std::string_view entryPoint) {
    using Code = std::vector<std::uint32_t>;
    struct Known {
        std::weak_ptr<const Code> code;
        std::shared_ptr<const shader::Reflection> reflection;
    };
    static std::mutex mutex;
    static std::map<std::pair<const Code*, std::string>, Known> known;

    const std::lock_guard lock(mutex);
    const std::pair key{code.get(), std::string(entryPoint)};
    if (const auto found = known.find(key); found != known.end() && !found->second.code.expired())
        return found->second.reflection;
    std::erase_if(known, [](const auto& entry) { return entry.second.code.expired(); });
    Known& entry = known[key] = {code};
    try {
        entry.reflection = std::make_shared<shader::Reflection>(shader::reflect(*code, key.second));
    } catch (const InputError&) {
        return nullptr;
    }
    return entry.reflection;
}

const shader::Reflection* findShader(const Shaders& shaders, VkShaderStageFlagBits stage) {
    for (const auto& shader : shaders)
        if (shader->stage == stage) return shader.get();
    return nullptr;
}

} // namespace vkstages::analysis
