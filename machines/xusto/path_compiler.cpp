#include "machines/xusto/path_compiler.hpp"

#include "machines/xusto/cpu.hpp"

namespace minuend::xusto {

namespace {

class PathCompiler {
public:
    PathCompiler(const Cpu& cpu, Cursor start, CellMarks& marks)
        : cpu_(cpu), marks_(marks), cursor_(start), path_{start, {}} {}

    Path compile() {
        for (; steps_ < max_path_steps; ++steps_) {
            const Point cell = cursor_.pointer;
            const Value instruction = cpu_.space().at(cell.x, cell.y);
            if (marks_.changeable[cell.index()] != 0) {
                return finish(true);
            }
            marks_.on_a_path[cell.index()] = 1;
            if (!translate(instruction)) {
                return instruction == 'T' || instruction == 'K' ? finish_with_branch(instruction)
                                                                : finish(true);
            }
            cursor_.advance(cpu_.space());
        }
        return finish(false);
    }

private:
    /// False, with nothing changed, for an instruction that ends the path.
    bool translate(Value instruction) {
        if (cursor_.pushing && instruction != '"') {
            constants_.push_back(instruction);
        } else if (digit_value(instruction) >= 0) {
            constants_.push_back(digit_value(instruction));
        } else if (instruction == '~' || instruction == '!') {
            constants_.push_back(instruction == '~' ? -1 : 0);
            translate_operator(instruction == '~' ? 'r' : '=');
        } else if (instruction == 'g' && marks_.any_snooped) {
            return false;
        } else if (is_one_of(instruction, binary_operators) || instruction == 'g') {
            translate_operator(instruction);
        } else if (!cursor_.steer(instruction) && !fold(instruction) &&
                   !cpu_.is_silently_skipped(instruction, cursor_.pointer)) {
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

    /// Does an instruction at once if its operands are constants.
    bool fold(Value instruction) {
        if (constants_.size() < (instruction == 'S' || instruction == '`' ? 2 : 1)) {
            return false;
        }
        switch (instruction) {
        case 'D': constants_.push_back(Value{constants_.back()}); break;
        case 'P': take_constant(); break;
        case 'S': std::swap(constants_.back(), constants_[constants_.size() - 2]); break;
        case 'x': cursor_.vector.x = to_component(take_constant()); break;
        case 'y': cursor_.vector.y = to_component(take_constant()); break;
        case 'T':
        case 'K': cursor_.branch(instruction, take_constant()); break;
        case '`':
            cursor_.warp.y = to_component(take_constant());
            cursor_.warp.x = to_component(take_constant());
            break;
        default: return false;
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
            path_.ops.push_back({push_handler(), constant});
        }
        constants_.clear();
        path_.ops.push_back({handler, operand, cursor_, steps_});
        last_was_duplicate_ = handler == instruction_handler('D');
    }

    Path finish(bool needs_step) {
        emit(leave_handler());
        path_.ops.back().needs_step = needs_step;
        return std::move(path_);
    }

    Path finish_with_branch(Value instruction) {
        emit(branch_handler());
        for (const Value condition : {0, 1}) {
            Cursor after = cursor_;
            after.branch(instruction, condition);
            after.advance(cpu_.space());
            path_.ops.push_back({.cursor = after, .steps = steps_ + 1, .needs_step = false});
        }
        return std::move(path_);
    }

    const Cpu& cpu_;
    CellMarks& marks_;
    Cursor cursor_;
    std::uint32_t steps_ = 0;
    std::vector<Value> constants_; ///< pushed by the program, but by no op yet
    bool last_was_duplicate_ = false;
    Path path_;
};

} // namespace

Path compile_path(const Cpu& cpu, Cursor start, CellMarks& marks) {
    return PathCompiler(cpu, start, marks).compile();
}

} // namespace minuend::xusto
