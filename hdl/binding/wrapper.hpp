#pragma once

#include "hdl/binding/binding.hpp"
#include "hdl/ports.hpp"

#include <map>

namespace minuend::hdl {

/// A Verilog module that instantiates a bound core, and joins its signals to the pins of pins.hpp.
class Wrapper {
public:
    static constexpr const char* module_name = "minuend_binding";
    static constexpr const char* file_name = "minuend_binding.sv";

    /// `ports` are the core's. Throws SourceError for an input that is missing, driven twice or not driven.
    Wrapper(const Binding& binding, std::vector<DeclaredPort> ports, const std::vector<Term>& parameters,
            bool ignores_case);

    const std::string& text() const { return text_; }
    /// Throws a SourceError if Verilator's `output` has errors in lines that came from the binding.
    void report_errors(const std::string& output) const;

private:
    /// An input of the core, or some of its bits, with the Verilog for its value.
    struct Driver {
        const Term* term = nullptr;
        std::string port;
        std::string bits; ///< "[3]", "[7:0]" or empty
        std::string value;
        bool is_tie = false; ///< other drivers override it
    };

    void collect_drivers();
    void add_driver(const Term& term, const std::string& value);
    void require_input(const Term& term, const std::string& name) const;
    void check_all_driven() const;

    void write_instance(const std::vector<Term>& parameters);
    void write_inputs();
    void write_outputs();
    void write_loader();
    void line(const std::string& text, const Term* origin = nullptr);

    std::string in_own_case(const std::string& text) const;
    /// The expression, with each of the core's names made one that the wrapper can reach.
    std::string qualified(const std::string& expression) const;
    const DeclaredPort* find_port(const std::string& name) const;
    std::string port_advice(const std::string& name) const;

    const Binding& binding_;
    std::vector<DeclaredPort> ports_;
    bool ignores_case_;
    std::vector<Driver> drivers_;
    std::string text_;
    unsigned long lines_ = 0;
    std::map<unsigned long, Term> origins_; ///< by line number
};

} // namespace minuend::hdl
