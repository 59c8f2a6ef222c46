#include "machines/esi/compiler/function_emitter.hpp"

#include "machines/esi/boot_area.hpp"

#include <algorithm>
#include <utility>

namespace minuend::esi::compiler {

namespace {

/// No machine has memory here, so reading it is a fault.
constexpr std::uint32_t fault_address = 0x7FFFFFFC;

} // namespace

FunctionEmitter::FunctionEmitter(const FlowGraph& graph, const RegisterMap& registers, const Imports& imports,
                                 CodeBuffer& code, std::uint32_t jump_table)
    : graph_(graph), registers_(registers), imports_(imports), code_(code), jump_table_(jump_table),
      block_labels_(graph.blocks.size()), code_end_(code.new_label()) {
    std::ranges::generate(block_labels_, [&] { return code.new_label(); });
    for (const auto& [name, address] : imports.addresses) {
        if (name.starts_with("__subleq_")) {
            routines_.insert(address);
        }
    }
}

void FunctionEmitter::emit(const Function& function, const std::vector<Operations>& operations) {
    name_.reset();
    after_prologue_ = code_.new_label();
    for (BlockId id = function.first_block; id < function.end_block; ++id) {
        code_.bind(label_of(id));
        if (id == function.first_block) {
            note_origin(function.start);
            emit_prologue(function);
            code_.bind(after_prologue_);
        }
        if (graph_.blocks[id].is_reached || graph_.blocks[id].exit == Exit::inline_words) {
            emit_block(id, operations[id]);
        }
    }
    for (const Deferred& cold : std::exchange(deferred_, {})) {
        code_.bind(cold.label);
        note_origin(cold.pc);
        cold.emit();
    }
}

Operand FunctionEmitter::emit_entry(const Function& function) {
    if (function.is_naked) {
        return after_prologue_;
    }
    const Operand entry = Operand::absolute(code_.here());
    code_.load_address(Operand::of_register(esi_reg::t2), label_of(function.first_block));
    code_.jump(Operand::absolute(
        imports_.require(graph_.is_variadic(function) ? "__c_enter_variadic" : "__c_enter")));
    return entry;
}

std::vector<Origin> FunctionEmitter::finish() {
    code_.bind(code_end_);
    return std::move(origins_);
}

/// Inline ESI words expect the function's arguments in ESI's argument registers.
void FunctionEmitter::emit_prologue(const Function& function) {
    if (function.is_naked) {
        code_.load_address(Operand::of_register(esi_reg::t2), after_prologue_);
        code_.jump(Operand::absolute(imports_.require("__c_call_assembly")));
    } else if (function.has_inline_words) {
        pass_arguments();
    }
}

void FunctionEmitter::pass_arguments() {
    for (Register argument = 0; argument < 4; ++argument) {
        sums_.assign(esi_reg::r21 + argument, word_of(reg::a0 + argument));
    }
}

void FunctionEmitter::emit_block(BlockId id, const Operations& operations) {
    const Block& block = graph_.blocks[id];
    RegisterSet loaded = 0;
    operations_.start_block();
    for (const Operation& operation : operations) {
        note_origin(operation.pc);
        if (operation.kind == Operation::Kind::jump) {
            emit_jump(id, operation, (loaded & set_of(block.link)) != 0);
        } else {
            operations_.emit(operation, label_of(block.target));
            loaded |= operation.writes();
        }
    }
    const bool is_last = id + 1 == graph_.functions[block.function].end_block;
    const bool may_fall_through =
        block.exit != Exit::jump && block.exit != Exit::indirect_jump && block.exit != Exit::return_jump;
    if (block.exit == Exit::inline_words) {
        emit_inline_words(block);
    }
    if (std::ranges::count(block.successors, id + 1) != 0 && may_fall_through) {
        if (is_last) { // the cold code and the entry stub lie between
            code_.jump(label_of(id + 1));
        }
    } else if (may_fall_through) {
        note_origin(block.end - 4);
        emit_fault(block, "__c_trap", 0);
    }
}

void FunctionEmitter::emit_inline_words(const Block& block) {
    note_origin(block.start);
    for (std::uint32_t pc = block.start; pc < block.end; pc += 4) {
        code_.word(inline_operand(block, pc));
    }
}

/// An address in the same function is relocated to the translated code. Any other value is kept.
Operand FunctionEmitter::inline_operand(const Block& block, std::uint32_t pc) const {
    const Function& function = graph_.functions[block.function];
    const std::uint32_t value = graph_.program.word_at(pc);
    if (!graph_.program.inline_addresses.contains(pc) || value < function.start || value >= function.end) {
        return Operand::absolute(value);
    }
    const BlockId id = graph_.block_at(value);
    return (id == function.first_block ? after_prologue_ : label_of(id))
        .plus(value - graph_.blocks[id].start);
}

void FunctionEmitter::emit_jump(BlockId id, const Operation& jump, bool has_loaded_link) {
    const Block& block = graph_.blocks[id];
    const Operand back = code_.new_label();
    if (block.exit == Exit::jump || block.exit == Exit::call) {
        set_link(block, back);
        code_.jump(label_of(block.target));
    } else if (block.exit == Exit::return_jump && jump.left.is_offset()) {
        if (has_loaded_link) {
            emit_return_check(block);
        }
        code_.jump(Operand::of_register(registers_[block.link]).indirect());
    } else if (jump.left.is_constant() && routines_.contains(jump.left.constant) && block.link <= reg::ra) {
        emit_routine_call(block, jump.left.constant);
    } else {
        emit_table_jump(block, registers_.map(jump.left), back);
    }
    code_.bind(back);
}

void FunctionEmitter::emit_routine_call(const Block& block, std::uint32_t routine) {
    pass_arguments();
    operations_.call(routine);
    sums_.assign(registers_[reg::a0], Sum::of(esi_reg::r20));
    if (block.link == reg::zero) {
        code_.jump(Operand::of_register(registers_[reg::ra]).indirect());
    }
}

void FunctionEmitter::emit_table_jump(const Block& block, const Sum& address, Operand back) {
    const Executable& program = graph_.program;
    const auto leave_c = [=, this, &block] {
        sums_.assign(esi_reg::t2, address);
        set_link(block, back);
        if (address.is_constant() && address.constant >= boot_area_size &&
            address.constant < graph_.program.start) {
            code_.jump(Operand::absolute(imports_.require("__c_call_assembly")));
        } else {
            emit_fault(block, "__c_jump_outside", Sum::of(esi_reg::t2));
        }
    };
    if (address.is_constant() && !program.is_code(address.constant)) {
        leave_c();
        return;
    }
    const Operand outside = code_.new_label();
    const Operand pointer = Operand::of_register(esi_reg::t2);
    const Operand destination = Operand::of_register(esi_reg::t3);
    // The pointer is positive from the start of the code, and overflows past its end.
    const std::uint32_t headroom = sign_bit - 1 - (program.text_end - program.start);
    sums_.assign(esi_reg::t2, address - program.start + 1, outside);
    sums_.assign(esi_reg::t2, Sum::of(esi_reg::t2) + headroom, outside);
    sums_.assign(esi_reg::t2, Sum::of(esi_reg::t2) + (jump_table_ - 1 - headroom));
    code_.clear(destination);
    code_.subtract(pointer.indirect(), destination, outside);
    set_link(block, back);
    code_.jump(destination.indirect());
    defer(outside, block.end - 4, leave_c);
}

/// A return address that was kept on the stack may have been overwritten.
void FunctionEmitter::emit_return_check(const Block& block) {
    const Operand bad = code_.new_label();
    const Operand distance = Operand::of_register(esi_reg::t2);
    const Operand link = Operand::of_register(registers_[block.link]);
    code_.subtract(code_.constant(0), link, bad);
    code_.load_address(distance, code_end_);
    code_.subtract(link, distance, bad);
    defer(bad, block.end - 4, [this, &block] { emit_fault(block, "__c_bad_return", word_of(block.link)); });
}

void FunctionEmitter::emit_fault(const Block& block, const char* routine, const Sum& address) {
    if (!name_) {
        name_ = code_.string(source_name(graph_.functions[block.function].name));
    }
    sums_.assign(esi_reg::t2, address);
    code_.load_address(Operand::of_register(esi_reg::t3), *name_);
    operations_.call(imports_.require(routine));
    code_.subtract(Operand::absolute(fault_address), Operand::of_register(esi_reg::z));
}

void FunctionEmitter::set_link(const Block& block, Operand back) {
    if (block.link != reg::zero && block.exit != Exit::return_jump) {
        code_.load_address(Operand::of_register(registers_[block.link]), back);
    }
}

void FunctionEmitter::defer(Operand label, std::uint32_t pc, std::function<void()> emit_cold) {
    deferred_.push_back({label, pc, std::move(emit_cold)});
}

void FunctionEmitter::note_origin(std::uint32_t pc) {
    if (!origins_.empty() && origins_.back().address == code_.here()) {
        origins_.pop_back();
    }
    origins_.push_back({static_cast<std::uint32_t>(code_.here()), pc});
}

} // namespace minuend::esi::compiler
