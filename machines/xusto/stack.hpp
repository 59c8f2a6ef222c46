#pragma once

#include "core/archive.hpp"
#include "core/memory.hpp"
#include "machines/xusto/arithmetic.hpp"

#include <span>

namespace minuend::xusto {

/// The data stack. Its bottom item is floor()[1]. floor()[0] and the two words below it always hold 0, so an
/// instruction may read up to three items without testing the depth.
class Stack {
public:
    explicit Stack(std::size_t limit) : memory_((zeros + limit) * sizeof(Value)), limit_(limit) {}

    std::size_t depth() const { return depth_; }
    std::size_t limit() const { return limit_; }
    bool is_full() const { return depth_ == limit_; }
    /// Bottom first.
    std::span<const Value> items() const { return {floor() + 1, depth_}; }

    Value top() const { return floor()[depth_]; }
    Value pop() { return depth_ == 0 ? 0 : floor()[depth_--]; }
    /// The stack must not be full.
    void push(Value value) { floor()[++depth_] = value; }

    Value* floor() const { return reinterpret_cast<Value*>(memory_.data()) + zeros - 1; }
    /// For undoing pops, and for an engine that works on floor() directly.
    void set_depth(std::size_t depth) { depth_ = depth; }

    void serialize(Archive& archive) {
        std::uint64_t depth = depth_;
        archive(depth);
        archive.require(depth <= limit_, "the stack's depth");
        depth_ = depth;
        archive.raw({reinterpret_cast<std::uint8_t*>(floor() + 1), depth_ * sizeof(Value)});
    }

private:
    static constexpr std::size_t zeros = 3;

    Memory memory_;
    std::size_t limit_;
    std::size_t depth_ = 0;
};

} // namespace minuend::xusto
