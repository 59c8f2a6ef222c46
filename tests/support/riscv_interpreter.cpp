#include "tests/support/riscv_interpreter.hpp"

#include "core/error.hpp"
#include "core/words.hpp"
#include "machines/esi/compiler/executable.hpp"

#include <array>
#include <fmt/core.h>
#include <map>
#include <memory>
#include <sys/mman.h>
#include <utility>

namespace minuend::test {

namespace {

class RiscvInterpreter {
public:
    RiscvInterpreter(const Bytes& executable, const Bytes& image)
        : program_(esi::compiler::read_executable(executable)) {
        void* mapped = mmap(nullptr, memory_bytes, PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (mapped == MAP_FAILED) {
            throw Error("there is no room for a RISC-V program's memory");
        }
        memory_.reset(static_cast<std::uint8_t*>(mapped));
        std::memcpy(at(0), image.data(), std::min<std::size_t>(program_.start, image.size()));
        std::memcpy(at(program_.start), program_.memory.data(), program_.memory.size());
        for (const auto& symbol : program_.symbols) {
            if (symbol.is_absolute && symbol.name.starts_with("__subleq_")) {
                routines_.emplace(symbol.address, symbol.name.substr(9));
            }
        }
        pc_ = program_.find_global("__c_start")->address;
        x_[2] = program_.find_global("__c_stack_top")->address;
        x_[4] = program_.thread_pointer;
    }

    RiscvRun run(std::uint64_t max_instructions) {
        while (!has_exited_) {
            if (result_.instructions == max_instructions) {
                throw Error("the RISC-V program has not ended");
            }
            if (program_.is_code(pc_)) {
                step(load_cell<std::uint32_t>(at(pc_)));
                x_[0] = 0;
                ++result_.instructions;
            } else {
                run_routine();
            }
        }
        return std::move(result_);
    }

private:
    static constexpr std::size_t memory_bytes = (1ULL << 32) + 4096;

    std::uint8_t* at(std::uint32_t address) const { return memory_.get() + address; }

    void step(std::uint32_t word) {
        const auto top = static_cast<std::int32_t>(word);
        const unsigned kind = word >> 12 & 7;
        const std::uint32_t a = x_[word >> 15 & 31];
        const std::uint32_t b = x_[word >> 20 & 31];
        const std::uint32_t immediate = top >> 20;
        const bool is_alternate = (word >> 30 & 1) != 0;
        std::uint32_t& result = x_[word >> 7 & 31];
        const std::uint32_t here = std::exchange(pc_, pc_ + 4);
        switch (word & 0x7F) {
        case 0x03: result = load(kind, a + immediate); break;
        case 0x0F: break;
        case 0x13: result = compute(kind, is_alternate && kind == 5, a, immediate); break;
        case 0x17: result = here + (word & 0xFFFFF000); break;
        case 0x23: store_word(at(a + (immediate & ~31U) + (word >> 7 & 31)), 1U << kind, b); break;
        case 0x33: result = word >> 25 == 1 ? multiply(kind, a, b) : compute(kind, is_alternate, a, b); break;
        case 0x37: result = word & 0xFFFFF000; break;
        case 0x63:
            if ((kind < 2 ? a == b : compute(kind / 2, false, a, b) != 0) != (kind % 2 != 0)) {
                pc_ = here + (top >> 19 & ~0xFFF) + (word << 4 & 0x800) + (word >> 20 & 0x7E0) +
                      (word >> 7 & 30);
            }
            break;
        case 0x67: result = std::exchange(pc_, (a + immediate) & ~1U); break;
        case 0x6F:
            result = std::exchange(pc_, here + (top >> 11 & ~0xFFFFF) + (word & 0xFF000) +
                                            (word >> 9 & 0x800) + (word >> 20 & 0x7FE));
            break;
        default: throw Error(fmt::format("the RISC-V word {:#x} at {:#x} is no instruction", word, here));
        }
    }

    std::uint32_t load(unsigned kind, std::uint32_t address) const {
        const unsigned bytes = 1U << kind % 4;
        const Word value = load_word(at(address), bytes);
        return kind < 2 ? sign_extend(value, 8 * bytes) : value;
    }

    static std::uint32_t compute(unsigned kind, bool is_alternate, std::uint32_t a, std::uint32_t b) {
        switch (kind) {
        case 0: return is_alternate ? a - b : a + b;
        case 1: return a << (b & 31);
        case 2: return static_cast<std::int32_t>(a) < static_cast<std::int32_t>(b) ? 1 : 0;
        case 3: return a < b ? 1 : 0;
        case 4: return a ^ b;
        case 5: return (is_alternate ? sign_extend(a, 32) : std::int64_t{a}) >> (b & 31);
        case 6: return a | b;
        default: return a & b;
        }
    }

    static std::uint32_t multiply(unsigned kind, std::uint32_t a, std::uint32_t b) {
        const bool is_unsigned = kind == 3 || kind == 5 || kind == 7;
        const std::int64_t left = is_unsigned ? a : sign_extend(a, 32);
        const std::int64_t right = is_unsigned || kind == 2 ? b : sign_extend(b, 32);
        if (kind < 4) {
            return static_cast<Word>(left) * static_cast<Word>(right) >> (kind == 0 ? 0 : 32);
        }
        if (kind < 6) {
            return right == 0 ? -1 : left / right;
        }
        return right == 0 ? left : left % right;
    }

    void run_routine() {
        const auto routine = routines_.find(pc_);
        const std::string name = routine != routines_.end() ? routine->second : "";
        std::uint32_t& first = x_[10];
        if (name == "memcpy" || name == "memmove") {
            std::memmove(at(first), at(x_[11]), x_[12]);
        } else if (name == "memset") {
            std::memset(at(first), static_cast<int>(x_[11]), x_[12]);
        } else if (name == "putchar") {
            result_.output += static_cast<char>(first);
        } else if (name == "read_clock") {
            std::memset(at(first), 0, 12);
        } else if (name == "exchange_handler" || name == "getchar" || name == "read_console") {
            first = name == "read_console" ? -1 : 0;
        } else if (name == "exit") {
            result_.status = static_cast<int>(first);
            has_exited_ = true;
        } else {
            throw Error(fmt::format("the RISC-V program jumps to {:#x} {}", pc_, name));
        }
        pc_ = x_[1];
    }

    esi::compiler::Executable program_;
    std::unique_ptr<std::uint8_t, void (*)(std::uint8_t*)> memory_{
        nullptr, [](std::uint8_t* start) { munmap(start, memory_bytes); }};
    std::map<std::uint32_t, std::string> routines_;
    std::array<std::uint32_t, 32> x_{};
    std::uint32_t pc_ = 0;
    bool has_exited_ = false;
    RiscvRun result_;
};

} // namespace

RiscvRun run_riscv(const Bytes& executable, const Bytes& image, std::uint64_t max_instructions) {
    return RiscvInterpreter(executable, image).run(max_instructions);
}

} // namespace minuend::test
