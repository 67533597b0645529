#include "alignment/clang/types.hpp"
#include "alignment/cpp_source.hpp"
#include "base/error.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "shader/compile.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <map>

namespace vkstages::alignment {
namespace {

struct SourcePlace {
    CXFile file = nullptr;
    unsigned line = 0;
    unsigned offset = 0;
};

SourcePlace sourcePlaceOf(CXSourceLocation location) {
    SourcePlace place;
    libclang().getExpansionLocation(location, &place.file, &place.line, nullptr, &place.offset);
    return place;
}

struct SourceSpan {
    SourcePlace begin;
    SourcePlace end;

    explicit SourceSpan(CXCursor cursor)
        : begin(sourcePlaceOf(libclang().getRangeStart(libclang().getCursorExtent(cursor)))),
          end(sourcePlaceOf(libclang().getRangeEnd(libclang().getCursorExtent(cursor)))) {}

    bool holds(const SourcePlace& place) const {
        return place.file && libclang().File_isEqual(place.file, begin.file) &&
               place.offset >= begin.offset && place.offset <= end.offset;
    }
};

// An error in a member function's declaration moves no data.
bool touches(const SourcePlace& error, CXCursor declaration) {
    if (!SourceSpan(declaration).holds(error)) return false;
    const std::vector<CXCursor> children = childrenOf(declaration);
    return std::none_of(children.begin(), children.end(), [&](CXCursor child) {
        return (child.kind == CXCursor_CXXMethod || child.kind == CXCursor_Constructor) &&
               SourceSpan(child).holds(error);
    });
}

bool isRecord(CXCursor cursor) {
    return cursor.kind == CXCursor_StructDecl || cursor.kind == CXCursor_ClassDecl;
}

std::vector<std::string> argumentsOf(const CppOptions& options) {
    std::vector<std::string> arguments{"-xc++", "-std=gnu++20", "-w", "-ferror-limit=0",
                                       "-fno-spell-checking"};
    for (const std::string& define : options.defines)
        arguments.push_back("-D" + define);
    for (const auto& folder : options.includeFolders)
        arguments.push_back("-I" + utf8Of(folder));
    for (const std::string_view folder : split(VKSTAGES_HEADER_FOLDERS, '|'))
        if (!folder.empty()) arguments.push_back(fmt::format("-idirafter{}", folder));
    return arguments;
}

} // namespace

struct CppSource::Unit {
    struct Error {
        SourcePlace place;
        shader::Diagnostic diagnostic;
    };

    const Libclang& clang = libclang();
    CppOptions options;
    std::string file;
    std::map<std::string, std::string> texts; // by file: what libclang reads instead of the disk
    std::unique_ptr<void, void (*)(CXIndex)> index{clang.createIndex(1, 0), clang.disposeIndex};
    std::unique_ptr<CXTranslationUnitImpl, void (*)(CXTranslationUnit)> parsed{nullptr,
                                                                               clang.disposeTranslationUnit};
    std::vector<Error> errors;
    std::vector<CppStruct> structs;
    std::vector<CXCursor> cursors; // one for each of `structs`

    void parse() {
        errors.clear();
        structs.clear();
        cursors.clear();
        std::vector<CXUnsavedFile> unsaved;
        unsaved.reserve(texts.size());
        for (const auto& [name, text] : texts)
            unsaved.push_back({name.c_str(), text.data(), static_cast<unsigned long>(text.size())});
        const auto count = static_cast<unsigned>(unsaved.size());
        if (parsed && clang.reparseTranslationUnit(parsed.get(), count, unsaved.data(), 0) == 0) return;

        const std::vector<std::string> arguments = argumentsOf(options);
        std::vector<const char*> pointers;
        pointers.reserve(arguments.size());
        for (const std::string& argument : arguments)
            pointers.push_back(argument.c_str());
        unsigned flags = CXTranslationUnit_KeepGoing | CXTranslationUnit_PrecompiledPreamble |
                         CXTranslationUnit_CreatePreambleOnFirstParse | CXTranslationUnit_SkipFunctionBodies;
        if (options.functionBodies) flags |= CXTranslationUnit_LimitSkipFunctionBodiesToPreamble;
        CXTranslationUnit unit = nullptr;
        clang.parseTranslationUnit2(index.get(), file.c_str(), pointers.data(),
                                    static_cast<int>(pointers.size()), unsaved.data(), count, flags, &unit);
        parsed.reset(unit);
        if (!parsed) throw InputError(fmt::format("{}: libclang failed on this file", file));
    }

    shader::Diagnostic diagnosticAt(const SourcePlace& place, std::string message) const {
        return {place.file ? textOf(clang.getFileName(place.file)) : file, static_cast<int>(place.line),
                std::move(message)};
    }

    void readErrors() {
        constexpr std::size_t errorLimit = 10'000;
        const CXDiagnosticSet set = clang.getDiagnosticSetFromTU(parsed.get());
        for (unsigned number = 0; number < clang.getNumDiagnosticsInSet(set) && errors.size() < errorLimit;
             ++number) {
            const CXDiagnostic diagnostic = clang.getDiagnosticInSet(set, number);
            if (clang.getDiagnosticSeverity(diagnostic) < CXDiagnostic_Error) continue;
            const SourcePlace place = sourcePlaceOf(clang.getDiagnosticLocation(diagnostic));
            errors.push_back({place, diagnosticAt(place, textOf(clang.getDiagnosticSpelling(diagnostic)))});
        }
    }

    // Clang refuses an included file in UTF-16, and names it. Returns whether one was decoded for it.
    bool decodeRefusedHeaders() {
        const std::size_t before = texts.size();
        for (const Error& error : errors) {
            const std::string& message = error.diagnostic.message;
            const std::size_t open = message.find('\'') + 1;
            if (!message.starts_with("UTF-16") || open == 0) continue;
            const std::string name = message.substr(open, message.rfind('\'') - open);
            texts.emplace(name, readTextFile(pathOf(name), shader::sourceLimit));
        }
        if (texts.size() > before) parsed.reset(); // what was precompiled holds the refused file
        return !parsed;
    }

    void add(CXCursor named, CXCursor definition) {
        std::string name = qualifiedName(named);
        const bool unnamed = textOf(clang.getCursorSpelling(named)).empty() || name.ends_with(')');
        if (unnamed || (!structs.empty() && structs.back().name == name)) return; // typedef struct A {} A;
        const SourceSpan span(definition);
        const bool inMainFile =
            clang.File_isEqual(span.begin.file, clang.getFile(parsed.get(), file.c_str()));
        structs.push_back({std::move(name), inMainFile, span.begin.offset, span.end.offset});
        cursors.push_back(named);
    }

    CXChildVisitResult visit(CXCursor cursor) {
        if (clang.Location_isInSystemHeader(clang.getCursorLocation(cursor))) return CXChildVisit_Continue;
        if (cursor.kind == CXCursor_ClassTemplate || cursor.kind == CXCursor_FunctionTemplate)
            return CXChildVisit_Continue;
        if (isRecord(cursor) && clang.isCursorDefinition(cursor)) add(cursor, cursor);
        if (cursor.kind == CXCursor_TypedefDecl || cursor.kind == CXCursor_TypeAliasDecl) {
            const CXCursor target =
                clang.getTypeDeclaration(clang.getCanonicalType(clang.getCursorType(cursor)));
            if (isRecord(target) && !clang.Location_isInSystemHeader(clang.getCursorLocation(target)))
                add(cursor, cursor);
        }
        // A struct that is defined with a variable or an alias is also listed beside it.
        const bool repeats = cursor.kind == CXCursor_VarDecl || cursor.kind == CXCursor_FieldDecl ||
                             cursor.kind == CXCursor_TypedefDecl;
        return repeats ? CXChildVisit_Continue : CXChildVisit_Recurse;
    }

    void read(const std::string& text) {
        for (auto& [name, decoded] : texts)
            if (name != file) decoded = readTextFile(pathOf(name), shader::sourceLimit);
        texts[file] = text;
        do {
            parse();
            readErrors();
        } while (decodeRefusedHeaders());
        clang.visitChildren(
            clang.getTranslationUnitCursor(parsed.get()),
            [](CXCursor cursor, CXCursor, CXClientData unit) {
                return static_cast<Unit*>(unit)->visit(cursor);
            },
            this);
    }

    // `using Params = Lights<4>;` has no layout until some code needs its size. This is that code.
    std::string instantiations() const {
        std::string code;
        for (std::size_t number = 0; number < cursors.size(); ++number) {
            const CXType type = clang.getCanonicalType(clang.getCursorType(cursors[number]));
            if (structs[number].inMainFile && textOf(clang.getTypeSpelling(type)).ends_with('>') &&
                clang.Type_getSizeOf(type) < 0)
                code += fmt::format("\nstatic_assert(sizeof({}) > 0);", structs[number].name);
        }
        return code;
    }
};

CppSource::CppSource(CppOptions options) : unit_(std::make_unique<Unit>()) {
    unit_->file = utf8Of(options.file);
    if (unit_->file.starts_with('-')) unit_->file.insert(0, "./");
    unit_->options = std::move(options);
}

CppSource::~CppSource() = default;

const CppOptions& CppSource::options() const {
    return unit_->options;
}

void CppSource::parse(const std::string& text) {
    unit_->read(text);
    if (const std::string uses = unit_->instantiations(); !uses.empty()) unit_->read(text + uses);
}

const std::vector<CppStruct>& CppSource::structs() const {
    return unit_->structs;
}

std::vector<shader::Diagnostic> CppSource::errors() const {
    std::vector<shader::Diagnostic> diagnostics;
    diagnostics.reserve(unit_->errors.size());
    for (const Unit::Error& error : unit_->errors)
        diagnostics.push_back(error.diagnostic);
    return diagnostics;
}

CppLayout CppSource::layOut(std::size_t index) const {
    std::vector<CXCursor> used;
    CppLayout layout;
    try {
        layout.type = describeRecord(unit_->cursors.at(index), used);
        layout.type->name = unit_->structs[index].name;
    } catch (const NoLayout& failure) {
        const SourcePlace place = SourceSpan(failure.where).begin;
        if (!failure.cause.empty()) return {.error = unit_->diagnosticAt(place, failure.cause)};
        used.push_back(failure.where);
        layout.error = unit_->errors.empty() ? unit_->diagnosticAt(place, "this type is incomplete")
                                             : unit_->errors.front().diagnostic;
    }
    // The compiler leaves out a member that it cannot parse, and what remains looks like a whole struct.
    for (const Unit::Error& error : unit_->errors)
        for (const CXCursor declaration : used)
            if (touches(error.place, declaration)) return {.error = error.diagnostic};
    return layout;
}

} // namespace vkstages::alignment
