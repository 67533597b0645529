#include "alignment/report.hpp"
#include "base/error.hpp"
#include "capture/json.hpp"
#include "host/commands/commands.hpp"
#include "host/log.hpp"

#include <fmt/format.h>

namespace vkstages::host {
namespace {

void warnOfOtherErrors(const alignment::Report& report) {
    for (const shader::Diagnostic& warning : report.shaderDiagnostics)
        log(warning.text());
    if (report.cppErrors.empty()) return;
    shader::Diagnostic first = report.cppErrors.front();
    first.error = false;
    const std::size_t more = report.cppErrors.size() - 1;
    log(fmt::format("{} (outside the structs that were checked{})", first.text(),
                    more ? fmt::format(", as are {} more", more) : ""));
}

} // namespace

ExitStatus checkLayout(const Arguments& arguments) {
    alignment::Request request{.structs = arguments.structs,
                               .defines = arguments.defines,
                               .includeFolders = arguments.includeFolders};
    alignment::readShader(arguments.shader, request);
    if (arguments.cpp) request.cpp = alignment::readCpp(*arguments.cpp);

    const alignment::Report report = alignment::Checker().check(request);
    if (report.failure.empty() || !report.blocks.empty())
        fmt::print("{}", arguments.json ? capture::toJson(toValue(report)) + '\n' : toText(report));
    if (!report.failure.empty()) throw InputError(report.failure);
    warnOfOtherErrors(report);
    return report.agrees() ? ExitStatus::Done : ExitStatus::FoundError;
}

} // namespace vkstages::host
