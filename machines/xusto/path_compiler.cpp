#include "machines/xusto/path.hpp"

namespace minuend::xusto {

namespace {

/// Follows the instruction pointer through the cells, folding constants and emitting ops.
class PathCompiler {
public:
    PathCompiler(const Cpu& cpu, InstructionPointer start, CellMarks& marks)
        : cpu_(cpu), marks_(marks), ip_(start), path_{start, {}} {}

    Path compile() {
        for (; steps_ < max_path_steps; ++steps_) {
            const Point cell = ip_.position;
            const Value instruction = cpu_.space().at(cell.x, cell.y);
            if (marks_.uncacheable[cell.index()] != 0) {
                return finish(true);
            }
            marks_.cached[cell.index()] = 1;
            if (!translate(instruction)) {
                return instruction == 'T' || instruction == 'K' ? finish_with_branch(instruction)
                                                                : finish(true);
            }
            ip_.advance(cpu_.space());
        }
        return finish(false);
    }

private:
    /// Returns false, and changes nothing, for an instruction that ends the path.
    bool translate(Value instruction) {
        if (ip_.pushing && instruction != '"') {
            constants_.push_back(instruction);
        } else if (digit_value(instruction) >= 0) {
            constants_.push_back(digit_value(instruction));
        } else if (instruction == '~' || instruction == '!') {
            constants_.push_back(instruction == '~' ? -1 : 0);
            translate_operator(instruction == '~' ? 'r' : '=');
        } else if (instruction == 'g' && marks_.any_snooped) {
            emit(run_checked_get);
        } else if (instruction == 'm' && marks_.any_snooped) {
            return false;
        } else if (is_one_of(instruction, binary_operators) || instruction == 'g') {
            translate_operator(instruction);
        } else if (!ip_.steer(instruction) && !fold(instruction) &&
                   !cpu_.is_silently_skipped(instruction, ip_.position)) {
            const Handler handler = instruction_handler(instruction);
            if (handler == nullptr) {
                return false;
            }
            emit(handler);
        }
        return true;
    }

    void translate_operator(Value instruction) {
        if (constants_.empty() || divides_by_zero(instruction, constants_.back())) {
            emit(operator_handler(instruction, Operands::stack));
            return;
        }
        const Value right = take_constant();
        if (!constants_.empty() && instruction != 'g') {
            constants_.back() = apply_binary(instruction, constants_.back(), right);
            return;
        }
        const bool copies = constants_.empty() && last_was_duplicate_;
        if (copies) {
            path_.ops.pop_back();
        }
        emit(operator_handler(instruction, copies ? Operands::copy_and_constant : Operands::constant), right);
    }

    /// Executes an instruction at compile time if its operands are constants.
    bool fold(Value instruction) {
        if (constants_.size() < (instruction == 'S' || instruction == '`' ? 2 : 1)) {
            return false;
        }
        switch (instruction) {
        case 'D': constants_.push_back(Value{constants_.back()}); break;
        case 'P': take_constant(); break;
        case 'S': std::swap(constants_.back(), constants_[constants_.size() - 2]); break;
        default: return ip_.steer(instruction, [&] { return take_constant(); });
        }
        return true;
    }

    Value take_constant() {
        const Value value = constants_.back();
        constants_.pop_back();
        return value;
    }

    void emit(Handler handler, Value operand = 0) {
        for (const Value constant : constants_) {
            path_.ops.push_back({run_push, constant});
        }
        constants_.clear();
        path_.ops.push_back({handler, operand, ip_, steps_});
        last_was_duplicate_ = handler == instruction_handler('D');
    }

    Path finish(bool needs_step) {
        emit(leave_path);
        path_.ops.back().needs_step = needs_step;
        return std::move(path_);
    }

    Path finish_with_branch(Value instruction) {
        emit(run_branch);
        for (const Value condition : {0, 1}) {
            InstructionPointer after = ip_;
            after.steer(instruction, [&] { return condition; });
            after.advance(cpu_.space());
            path_.ops.push_back({.ip = after, .steps = steps_ + 1, .needs_step = false});
        }
        return std::move(path_);
    }

    const Cpu& cpu_;
    CellMarks& marks_;
    InstructionPointer ip_;
    std::uint32_t steps_ = 0;
    std::vector<Value> constants_; ///< the top of the stack, whose pushes are not yet emitted
    bool last_was_duplicate_ = false;
    Path path_;
};

} // namespace

Path compile_path(const Cpu& cpu, InstructionPointer start, CellMarks& marks) {
    return PathCompiler(cpu, start, marks).compile();
}

} // namespace minuend::xusto
