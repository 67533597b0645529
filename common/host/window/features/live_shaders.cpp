#include "host/window/features/live_shaders.hpp"

#include "base/files.hpp"
#include "base/text.hpp"
#include "shader/compile.hpp"

#include <algorithm>
#include <cctype>
#include <utility>

namespace vkstages::host {
namespace {

// All that decides which pipelines a stage makes, and from which shaders.
std::string pipelineOptionsOf(const StageRecipe& recipe) {
    std::string values;
    for (const Option& option : recipe.options.plugin()->info.options)
        if (!option.live) values += recipe.options.choice(option.key) + '\n';
    for (const Mistake* mistake : recipe.mistakes)
        values += mistake->id + '\n';
    return values;
}

std::shared_ptr<const ShaderCode> reflected(Spirv spirv) {
    shader::Reflection reflection = shader::reflect(spirv);
    return std::make_shared<ShaderCode>(ShaderCode{std::move(spirv), std::move(reflection)});
}

bool namesVariable(std::string_view line, std::string_view name) {
    const auto inName = [&](std::size_t at) {
        return at < line.size() &&
               (std::isalnum(static_cast<unsigned char>(line[at])) != 0 || line[at] == '_');
    };
    line = line.substr(0, line.find("//"));
    for (std::size_t at = line.find(name); at != line.npos && !name.empty(); at = line.find(name, at + 1))
        if (!inName(at - 1) && !inName(at + name.size())) return true;
    return false;
}

} // namespace

void LiveShaders::collectIncludes(const std::filesystem::path& file,
                                  std::vector<std::filesystem::path>& files) {
    constexpr std::size_t mostFiles = 100;
    if (std::ranges::count(files, file) != 0 || files.size() >= mostFiles) return;
    files.push_back(file);
    sources_.refresh(file);
    for (const std::string_view line : split(sources_.file(file).text(), '\n')) {
        if (!trim(line).starts_with('#') || !trim(trim(line).substr(1)).starts_with("include")) continue;
        if (const std::vector<std::string_view> parts = split(line, '"');
            parts.size() >= 3 && !parts[1].empty())
            collectIncludes((file.parent_path() / pathOf(parts[1])).lexically_normal(), files);
    }
}

void LiveShaders::compile(Shader& shader) {
    shader::CompileOptions options{.file = shader.files.front()};
    for (const std::filesystem::path& file : shader.files)
        if (const Sources::File& source = sources_.file(file); source.edit || !source.text().empty())
            options.texts[file] = source.text();
    shader::Compilation result = shader::compile(sources_.file(options.file).text(), options);
    shader.diagnostics = std::move(result.diagnostics);
    try {
        if (!shader.built) shader.built = reflected(readSpirv(shader.builtFile));
        if (result.ok()) shader.compiled = reflected(std::move(result.spirv));
    } catch (const InputError& error) {
        shader.diagnostics.push_back({utf8Of(options.file), 0, error.what()});
    }
}

LiveShaders::Shader& LiveShaders::current(const Plugin& plugin, std::string_view name) {
    const std::filesystem::path source = (plugin.shaderFolder / pathOf(name)).lexically_normal();
    const std::filesystem::path builtFile = builtShaderFile(plugin, name);
    std::error_code ignored;
    const auto builtAt = std::filesystem::last_write_time(builtFile, ignored);
    Shader& shader = shaders_[source];
    if (shader.builtAt != builtAt || shader.builtFile != builtFile) shader = {builtFile, builtAt};

    shader.files.clear();
    collectIncludes(source, shader.files);
    std::string text;
    bool changed = false;
    for (const std::filesystem::path& path : shader.files) {
        const Sources::File& file = sources_.file(path);
        text += file.text() + '\0';
        changed = changed || file.edit || file.disk.written() > builtAt;
    }
    if (shader.text.empty() && !changed) shader.builtText = text;
    if (std::exchange(shader.text, text) == text) return shader;

    if (text == shader.builtText) {
        shader.compiled = nullptr;
        shader.diagnostics.clear();
    } else {
        compile(shader);
    }
    return shader;
}

void LiveShaders::amend(StageRecipe& recipe) {
    const Plugin& plugin = *recipe.options.plugin();
    const bool approved =
        approvedPlugin_.lock().get() == &plugin && approvedFor_ == pipelineOptionsOf(recipe);
    if (approved) {
        for (const auto& [name, code] : approved_)
            if (code) recipe.shaders.emplace(name, code->spirv);
        return;
    }
    // These pipelines have not been seen yet. What asks for more than the built code waits for `update`.
    stale_ = true;
    approvedPlugin_.reset();
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(plugin.spirvFolder, ignored)) {
        if (entry.path().extension() != ".spv") continue;
        const std::string name = utf8Of(entry.path().stem());
        const Shader& shader = current(plugin, name);
        for (const Code& code : {shader.compiled, shader.ran})
            if (shader.compiled && code && asksNoMoreThan(*code, *shader.built))
                recipe.shaders.emplace(name, code->spirv);
    }
}

shader::Diagnostic LiveShaders::placed(const Shader& shader, const Misfit& misfit) {
    for (const std::filesystem::path& file : shader.files) {
        int number = 0;
        for (const std::string_view line : split(sources_.file(file).text(), '\n'))
            if (++number; namesVariable(line, misfit.variable)) return {utf8Of(file), number, misfit.message};
    }
    return {utf8Of(shader.files.front()), 0, misfit.message};
}

bool LiveShaders::approve(const RunningStage& stage) {
    std::vector<std::pair<std::string, Shader*>> changed;
    std::vector<Replacement> replacements;
    bool plain = true; // nothing that runs, or is to run, asks for more than the built code
    approved_.clear();
    for (const auto& [name, running] : stage.recipe().shaders) {
        Shader& shader = current(*stage.recipe().options.plugin(), name);
        if (!shader.built) continue;
        if (shader.compiled && shader.compiled->spirv == running) shader.ran = shader.compiled;
        if (shader.ran && shader.ran->spirv == running) approved_[name] = shader.ran;
        const ShaderCode& wanted = shader.compiled ? *shader.compiled : *shader.built;
        plain = plain && asksNoMoreThan(wanted, *shader.built);
        if (wanted.spirv == running) continue;
        changed.emplace_back(name, &shader);
        replacements.push_back({&running, shader.built.get(), &wanted});
    }

    // One that is refused leaves its old code running, which the others must then fit.
    const capture::Capture capture = plain || changed.empty() ? capture::Capture{} : stage.capture();
    while (!plain && !changed.empty()) {
        const std::vector<Misfit> misfits = misfitsOf(capture, replacements);
        if (misfits.empty()) break;
        const std::size_t refused = misfits.front().replacement;
        // Where the text no longer compiles, these are of an earlier one.
        const bool outdated =
            std::ranges::any_of(changed[refused].second->diagnostics, &shader::Diagnostic::error);
        for (const Misfit& misfit : misfits)
            if (misfit.replacement == refused && !outdated)
                diagnostics_.push_back(placed(*changed[refused].second, misfit));
        changed.erase(changed.begin() + static_cast<std::ptrdiff_t>(refused));
        replacements.erase(replacements.begin() + static_cast<std::ptrdiff_t>(refused));
    }
    for (const auto& [name, shader] : changed)
        approved_[name] = shader->ran = shader->compiled;
    approvedPlugin_ = stage.recipe().options.plugin();
    approvedFor_ = pipelineOptionsOf(stage.recipe());
    return !changed.empty();
}

bool LiveShaders::update(const RunningStage& stage) {
    for (const std::filesystem::path& file : files_)
        stale_ = sources_.refresh(file) || stale_;
    if (!std::exchange(stale_, false)) return false;

    diagnostics_.clear();
    files_.clear();
    for (const auto& [name, running] : stage.recipe().shaders) {
        const Shader& shader = current(*stage.recipe().options.plugin(), name);
        for (const std::filesystem::path& file : shader.files)
            if (std::ranges::count(files_, file) == 0) files_.push_back(file);
        for (const shader::Diagnostic& diagnostic : shader.diagnostics)
            if (std::ranges::count(diagnostics_, diagnostic.text(), &shader::Diagnostic::text) == 0)
                diagnostics_.push_back(diagnostic);
    }
    const bool rebuild = approve(stage);
    std::ranges::stable_partition(diagnostics_, &shader::Diagnostic::error);
    return rebuild;
}

} // namespace vkstages::host
