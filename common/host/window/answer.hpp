#pragma once

#include <memory>
#include <optional>
#include <string>

namespace vkstages::host {

// The answer to one question: a value, a reason why there will be none, or neither yet. Copies share it, so
// a source that cannot answer at once keeps one and settles it later, on the window's thread.
template <class Value>
class Answer {
public:
    void give(Value value) { state_->value = std::move(value); }
    void refuse(std::string reason) { state_->whyNone = std::move(reason); } // a sentence for the user

    bool pending() const { return !state_->value && !state_->whyNone; }
    std::shared_ptr<const Value> value() const {
        return state_->value ? std::shared_ptr<const Value>(state_, &*state_->value) : nullptr;
    }
    const std::optional<std::string>& whyNone() const { return state_->whyNone; }

private:
    struct State {
        std::optional<Value> value;
        std::optional<std::string> whyNone;
    };
    std::shared_ptr<State> state_ = std::make_shared<State>();
};

} // namespace vkstages::host
